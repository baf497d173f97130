package org.pitland.ui.shell;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.function.Function;
import java.util.stream.Collectors;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.pitland.ops.create.Sample;
import org.pitland.ui.kit.Banner;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.LowLevelEdits;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.volume.VolumeChoice;

/** The lines above the views that say what holds for the whole image, such as that it cannot be edited. */
final class Banners extends VBox {
    /** Further warnings are counted, and a link lists them all. */
    private static final int MOST_WARNINGS = 3;

    private final OpenImage image;
    private final CommandTable commands;

    Banners(OpenImage image, CommandTable commands, BooleanProperty renewing) {
        this.image = image;
        this.commands = commands;
        Banner.add(
                this,
                image.outdated(),
                "mdi2a-alert",
                "warning",
                Controls.named(Controls.paragraph(text("banner.outdated")), "outdated", text("banner.outdated")),
                linkTo(Command.RELOAD));
        addReadOnly();
        addWarnings();
        addChecksums(renewing);
        LowLevelEdits edits = image.lowLevel();
        Banner.add(
                this,
                edits.enabled(),
                Command.LOW_LEVEL.icon(),
                "warning",
                Controls.paragraph(text("low-level.banner")),
                tick("reseal", Command.RESEAL.title(), edits.resealing()),
                Controls.link(text("low-level.turn-off"), () -> commands.run(Command.LOW_LEVEL)));
    }

    private Hyperlink linkTo(Command command) {
        return Controls.link(command.title(), () -> commands.run(command));
    }

    private static CheckBox tick(String id, String words, BooleanProperty state) {
        CheckBox tick = new CheckBox(words);
        tick.setId(id);
        tick.selectedProperty().bindBidirectional(state);
        return tick;
    }

    private Label words(String id, Function<ImageState, String> words) {
        Label label = Controls.paragraph("");
        label.setId(id);
        label.textProperty().bind(image.stateProperty().map(words));
        return label;
    }

    private void addReadOnly() {
        Hyperlink turnBack = Controls.link(
                text("banner.usual-tree"),
                () -> image.change(
                        text("work.switching"),
                        (document, progress) -> document.choose(VolumeChoice.NEWEST.withCharset(
                                document.choice().charset()))));
        Banner.add(
                this,
                image.when(now -> now.readOnlyReason().isPresent()),
                "mdi2l-lock-outline",
                "warning",
                words(
                        "read-only",
                        now -> text(
                                "image.read-only",
                                printable(now.readOnlyReason().orElse("")))),
                Controls.shownWhen(linkTo(Command.VOLUME_PROPERTIES), image.when(ImageState::softlyProtected)),
                Controls.shownWhen(turnBack, image.when(now -> !now.showsUsualTree())));
    }

    private void addWarnings() {
        Hyperlink all = Controls.link(
                "",
                () -> image.prompts()
                        .report(text("banner.warnings"), image.state().warnings()));
        all.textProperty()
                .bind(image.stateProperty()
                        .map(now -> text("banner.all-warnings", now.warnings().size())));
        Banner.add(
                this,
                image.when(now -> !now.warnings().isEmpty()),
                "mdi2a-alert",
                "warning",
                words(
                        "warnings",
                        now -> now.warnings().stream()
                                .limit(MOST_WARNINGS)
                                .map(line -> printable(Messages.sentence(line)))
                                .collect(Collectors.joining("\n"))),
                Controls.shownWhen(all, image.when(now -> now.warnings().size() > MOST_WARNINGS)));
    }

    private void addChecksums(BooleanProperty renewing) {
        Banner.add(
                this,
                image.when(now -> !now.staleChecksums().isEmpty()),
                "mdi2i-information-outline",
                "accent",
                words("checksums", now -> text("banner.checksums", String.join(", ", now.staleChecksums()))),
                tick("renew-checksums", text("banner.renew"), renewing));
    }

    /** Offers a newcomer three things to try on the sample. */
    void offerTour(Runnable addFile) {
        BooleanProperty shown = new SimpleBooleanProperty(true);
        Place file = new Place.OfEntry(Sample.FRAGMENTED);
        Banner.add(
                this,
                shown.and(image.when(now -> now.file().isEmpty())),
                Command.SAMPLE.icon(),
                "accent",
                Controls.paragraph(text("sample.words")),
                Controls.link(text("sample.drop"), addFile),
                Controls.link(text("sample.descriptor"), () -> image.navigator().go(file, Command.SHOW_STRUCTURE)),
                Controls.link(text("sample.bits"), () -> image.navigator().go(file, Command.SHOW_BITMAP)),
                Controls.tool("end-tour", "mdi2c-close", text("dialog.close"), () -> shown.set(false)));
    }
}
