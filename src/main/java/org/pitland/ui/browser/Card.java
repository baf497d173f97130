package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javafx.scene.control.Label;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.pitland.io.ByteRange;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FactGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.FolderSizes;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.ui.model.Selection;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.format.Medium;

/** The main facts of the volume, or of the selected file or folder, with what can be done with it. */
final class Card extends VBox {
    private record Facts(Optional<Entry> entry, List<ByteRange> extents, List<BootEntry> bootEntries, boolean isText) {}

    private static final int MOST_EXTENTS = 3;

    private final OpenImage image;
    private final Query query;
    private final Label title = Controls.paragraph("", "card-title");
    private final FactGrid facts = new FactGrid("card-facts");
    private final FlowPane buttons = Controls.styled(new FlowPane(), "card-buttons");
    private final CommandTable commands;
    private final ExtractAction extraction;
    private final OpenFileAction opening;

    Card(OpenImage image, CommandTable commands, OpenFileAction opening) {
        this.image = image;
        this.commands = commands;
        this.opening = opening;
        extraction = new ExtractAction(image);
        query = new Query(image, unreadable -> getChildren().clear());
        setId("card");
        setMinHeight(USE_PREF_SIZE);
    }

    void read() {
        Selection selection = image.selection();
        EntryPath path = selection.place() instanceof Place.InFolder
                ? EntryPath.ROOT
                : selection.path().orElse(EntryPath.ROOT);
        query.ask(snapshot -> factsOf(snapshot, path), found -> {
            facts.clear();
            buttons.getChildren().clear();
            found.entry.ifPresentOrElse(entry -> showEntry(entry, found), () -> showVolume(found.bootEntries));
            getChildren().setAll(title, facts, buttons);
        });
    }

    private static Facts factsOf(DocumentSnapshot snapshot, EntryPath path) throws IOException {
        Volume volume = snapshot.volume();
        if (path.isRoot()) {
            return new Facts(
                    Optional.empty(),
                    List.of(),
                    snapshot.document().outerVolume().bootEntries(),
                    false);
        }
        Entry entry = Lookup.entry(volume, path);
        boolean file = entry.kind() == EntryKind.FILE;
        return new Facts(
                Optional.of(entry),
                file ? volume.dataRanges(entry) : List.of(),
                List.of(),
                file && isText(volume, entry));
    }

    private static boolean isText(Volume volume, Entry file) {
        try {
            return TextEditor.textOf(volume.content(file)).isPresent();
        } catch (IOException unreadable) {
            return false;
        }
    }

    private Optional<FolderSizes.Totals> totalsOf(EntryPath folder) {
        return Optional.ofNullable(image.folderSizes().known().get().get(folder));
    }

    private void showVolume(List<BootEntry> bootEntries) {
        ImageState state = image.state();
        String label = state.summary().label();
        title.setText(state.showsBootImage() ? text("card.efi") : label.isBlank() ? state.name() : printable(label));
        title.setGraphic(Controls.icon("mdi2d-disc", "accent"));
        facts.fact(text("volume.format"), state.summary().format());
        state.medium().map(Card::wordsFor).ifPresent(medium -> facts.fact(text("option.media-type"), medium));
        long size = bootEntries.stream()
                .filter(entry -> state.showsBootImage() && entry.platform() == BootEntry.Platform.UEFI)
                .map(entry -> entry.image().length())
                .findFirst()
                .orElse(state.size());
        facts.fact(text("file.size"), Sizes.rounded(size));
        facts.fact(
                text("card.holds"),
                totalsOf(EntryPath.ROOT).map(FolderSizes.Totals::countText).orElse(text("totals.counting")));
        String platforms = bootEntries.stream()
                .filter(BootEntry::bootable)
                .map(entry -> Messages.of("boot", entry.platform()))
                .distinct()
                .collect(Collectors.joining(", "));
        if (state.showsBootImage()) {
            facts.fact(text("card.part-of"), state.name());
        } else {
            facts.fact(text("card.boots"), platforms.isEmpty() ? text("fact.no") : platforms);
        }
        button("extract-all", Command.EXTRACT_ALL.title(), () -> commands.run(Command.EXTRACT_ALL));
        button("volume", Command.PROPERTIES.title(), () -> commands.run(Command.VOLUME_PROPERTIES));
    }

    /** An image does not record whether it is for a CD or a DVD, nor which rewritable medium it is for. */
    private static String wordsFor(Medium medium) {
        return text(
                medium == Medium.HD
                        ? "card.rewritable"
                        : medium.isMastered() && !medium.isBluRay() ? "card.pressed" : "choice." + medium);
    }

    private void showEntry(Entry entry, Facts found) {
        EntryPath path = entry.path();
        title.setText(printable(entry.name()));
        title.setGraphic(null);
        if (entry.isFolder()) {
            facts.fact(
                    text("file.size"),
                    totalsOf(path).map(totals -> Sizes.exact(totals.bytes())).orElse(text("totals.counting")));
            totalsOf(path).ifPresent(totals -> facts.fact(text("card.holds"), totals.countText()));
        } else if (entry.kind() == EntryKind.FILE) {
            facts.fact(text("file.size"), Sizes.exact(entry.size()));
            showExtents(path, found.extents);
        } else {
            facts.fact(text("file.kind"), Messages.of("kind", entry.kind()));
        }
        if (entry.kind() == EntryKind.FILE) {
            button("open", text("button.open"), () -> opening.open(path));
        }
        if (found.isText) {
            button("edit", text("button.edit"), () -> TextEditor.show(image, path));
        }
        button("extract", Command.EXTRACT.title(), () -> extraction.ask(List.of(path)));
        button(
                "descriptor",
                text("card.descriptor"),
                () -> image.navigator().go(new Place.OfEntry(path), Command.SHOW_STRUCTURE));
    }

    private void showExtents(EntryPath path, List<ByteRange> extents) {
        if (extents.isEmpty()) {
            return;
        }
        String blocks = extents.stream()
                .limit(MOST_EXTENTS)
                .map(extent -> Addresses.blocks(extent, image.addressing()))
                .collect(Collectors.joining(", "));
        facts.fact(text("card.extents"), Integer.toString(extents.size()));
        facts.fact(
                text("card.blocks"),
                extents.size() > MOST_EXTENTS
                        ? blocks + " " + text("list.more", extents.size() - MOST_EXTENTS)
                        : blocks);
        facts.link("", text("card.bits"), () -> image.navigator().go(new Place.OfEntry(path), Command.SHOW_BITMAP));
    }

    private void button(String id, String words, Runnable action) {
        buttons.getChildren().add(Controls.styled(Controls.button("card-" + id, words, action), "compact"));
    }
}
