package org.pitland.ui.hex;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pitland.ui.kit.Messages.text;

import java.util.HexFormat;
import java.util.List;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.Node;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.layout.HBox;
import org.pitland.io.ByteRange;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.Navigator;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;
import org.pitland.ui.model.Selection;

/** The hex view with its tools and its inspector. */
public final class HexPane extends HBox {
    /** The most bytes that are copied to the clipboard. */
    private static final int MOST_COPIED = 1 << 20;

    private final OpenImage image;
    private final HexView view;
    private final HBox tools;
    private final BooleanProperty streaming = new SimpleBooleanProperty();

    public HexPane(OpenImage image, CommandTable commands) {
        this.image = image;
        view = new HexView(image);
        Inspector inspector = new Inspector(image);
        image.lowLevel().enabled().addListener((property, was, now) -> inspector.show(image.selection()));
        getChildren().addAll(Controls.growing(view), inspector.panel());
        Navigator navigator = image.navigator();
        navigator.follow(view, (selection, cause) -> {
            follow(selection, cause == Navigator.Cause.OTHER);
            inspector.show(selection);
        });
        image.onIndexed(view::reread);
        commands.toggles(
                Command.STREAM,
                navigator.selectionProperty().map(now -> now.content().isPresent()),
                streaming);
        streaming.addListener((property, was, now) -> {
            follow(navigator.selection(), true);
            navigator.showPage(Command.SHOW_HEX);
        });
        commands.on(Command.GO_TO, () -> GoTo.ask(image, view));
        FindBar find = new FindBar(image, commands, view);
        Bookmarks bookmarks = new Bookmarks(image, commands);
        tools = Controls.row(
                Controls.spacer(),
                find,
                commands.button(Command.GO_TO),
                bookmarks,
                commands.toggleButton(Command.STREAM));
        Overtyping overtyping = new Overtyping(image, view);
        view.setOnKeyTyped(overtyping::typed);
        commands.whileFocused(view, Command.PASTE, overtyping::paste);
        commands.whileFocused(view, Command.COPY, () -> copy(view.isInText()));
        Controls.contextMenu(
                view,
                () -> List.of(
                        Controls.item(text("hex.copy-hex"), () -> copy(false)),
                        Controls.item(text("hex.copy-text"), () -> copy(true)),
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

    private void follow(Selection selection, boolean reveal) {
        if (selection.content().isEmpty()) {
            streaming.set(false);
        }
        view.setSource(selection
                .content()
                .filter(content -> streaming.get())
                .map(content -> HexSource.stream(content.bytes()))
                .orElseGet(() -> HexSource.image(image.state().size())));
        view.mark(selection, reveal);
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
