package org.pitland.ui.hex;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pitland.ui.kit.Messages.text;

import atlantafx.base.theme.Styles;
import java.util.HexFormat;
import java.util.List;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;
import org.pitland.io.ByteRange;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FrameSteps;
import org.pitland.ui.model.Navigator;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.ui.model.Selection;

/** The hex view with its tools and its inspector. */
public final class HexPane extends HBox {
    /** The most bytes that are copied to the clipboard. */
    private static final int MOST_COPIED = 1 << 20;

    private final OpenImage image;
    private final HexView view;
    private final HBox tools;
    private final Inspector inspector;

    /** Whether a file is to be shown by its content, and whether the view is showing that now. */
    private final BooleanProperty wantsContent = new SimpleBooleanProperty();

    private final BooleanProperty showsContent = new SimpleBooleanProperty();
    /** False also while a file's data is shown among the image's other bytes, when neither side of the switch is lit. */
    private final BooleanProperty showsEntry = new SimpleBooleanProperty();

    private Selection shown;

    /** {@code browsing} is true while the files are shown, and not the descriptor tree. */
    public HexPane(OpenImage image, CommandTable commands, ObservableValue<Boolean> browsing, Runnable unfold) {
        shown = image.selection();
        this.image = image;
        view = new HexView(image);
        inspector = new Inspector(image);
        image.lowLevel().enabled().addListener((property, was, now) -> inspector.show(shown));
        getChildren().addAll(Controls.growing(view), inspector.panel());
        FrameSteps.delayLast(this);
        Navigator navigator = image.navigator();
        navigator.follow(view, this::follow);
        image.onIndexed(view::reread);
        browsing.subscribe(files -> {
            wantsContent.set(files);
            follow(navigator.selection(), Navigator.Cause.OTHER);
        });
        ObservableValue<Boolean> hasContent =
                navigator.selectionProperty().map(now -> now.content().isPresent());
        commands.on(Command.STREAM, hasContent, () -> turnTo(!showsContent.get()));
        commands.on(Command.SAVE_BLOCKS, () -> BlockRangeDialog.show(image, shown.bytes()));
        commands.on(Command.GO_TO, () -> {
            unfold.run();
            GoTo.ask(image, view);
        });
        FindBar find = new FindBar(image, commands, view);
        Bookmarks bookmarks = new Bookmarks(image, commands);
        tools = Controls.row(
                Controls.shownWhen(contentSwitch(), hasContent),
                Controls.spacer(),
                find,
                commands.button(Command.GO_TO),
                bookmarks);
        Overtyping overtyping = new Overtyping(image, view);
        view.setOnKeyTyped(overtyping::typed);
        commands.whileFocused(view, Command.PASTE, overtyping::paste);
        commands.whileFocused(view, Command.COPY, () -> copy(view.isInText()));
        Controls.contextMenu(
                view,
                () -> List.of(
                        Controls.item(text("hex.copy-hex"), () -> copy(false)),
                        Controls.item(text("hex.copy-text"), () -> copy(true)),
                        commands.item(Command.SAVE_BLOCKS),
                        new SeparatorMenuItem(),
                        commands.item(Command.GO_TO),
                        commands.item(Command.BOOKMARK)));
    }

    public Node tools() {
        return tools;
    }

    public Node focusTarget() {
        return view;
    }

    private Node contentSwitch() {
        HBox both = Controls.styled(new HBox(), "switch");
        for (boolean content : List.of(true, false)) {
            String name = content ? "content" : "entry";
            ToggleButton side = Controls.styled(
                    new ToggleButton(text("hex." + name)), content ? Styles.LEFT_PILL : Styles.RIGHT_PILL);
            side.setId("hex-" + name);
            side.setMinWidth(USE_PREF_SIZE);
            Controls.tip(side, text("hex." + name + "-tip"));
            BooleanProperty lit = content ? showsContent : showsEntry;
            lit.subscribe(side::setSelected);
            side.setOnAction(event -> {
                side.setSelected(lit.get());
                turnTo(content);
            });
            both.getChildren().add(side);
        }
        return both;
    }

    /** Shows the selected file's content or its entry, from the start. */
    private void turnTo(boolean content) {
        wantsContent.set(content);
        showsContent.set(content);
        Selection selection = image.selection();
        if (selection.isOfEntry() || selection.path().isEmpty() || (content && isInContent(selection))) {
            follow(selection, Navigator.Cause.OTHER);
        } else {
            image.navigator().go(new Place.OfEntry(selection.path().get()));
        }
        image.navigator().showPage(Command.SHOW_HEX);
    }

    private static boolean isInContent(Selection selection) {
        return selection.content().isPresent()
                && !selection.bytes().isEmpty()
                && ByteRange.positionOf(
                                selection.content().get().bytes(),
                                selection.bytes().get(0).start())
                        .isPresent();
    }

    private void follow(Selection selection, Navigator.Cause cause) {
        Selection next = wantsContent.get() ? selection.ofContent() : selection;
        // Single bytes show within their file only if that file's content is in view already.
        boolean staysInFile = showsContent.get() && next.content().equals(shown.content());
        boolean content = wantsContent.get() && isInContent(next) && (next.isOfEntry() || staysInFile);
        // An edit may have moved what is selected, or deleted it so that its folder is selected now.
        boolean moved = cause == Navigator.Cause.REFRESH
                && (!next.bytes().equals(shown.bytes()) || content != showsContent.get());
        shown = next;
        showsContent.set(content);
        showsEntry.set(!content && (next.isOfEntry() || !isInContent(next)));
        view.setSource(
                content
                        ? HexSource.stream(next.content().orElseThrow().bytes())
                        : HexSource.image(image.state().size()));
        view.mark(next, cause == Navigator.Cause.OTHER || moved);
        inspector.show(next);
    }

    private void copy(boolean asText) {
        ByteRange range = view.selected();
        HexSource source = view.source();
        if (range.length() > MOST_COPIED) {
            image.prompts().tell(text("hex.too-much"), text("hex.too-much-why", Sizes.rounded(MOST_COPIED)));
            return;
        }
        OpenImage.Read<String> words = snapshot -> {
            byte[] bytes = source.read(snapshot, range.start(), (int) range.length());
            return asText
                    ? new String(bytes, UTF_8).replaceAll("[\\p{Cc}&&[^\\n\\t]]", ".")
                    : HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes);
        };
        new Query(image).ask(words, Controls::copy);
    }
}
