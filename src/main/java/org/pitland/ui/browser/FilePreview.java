package org.pitland.ui.browser;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.control.TextArea;
import javafx.scene.image.Image;
import javafx.scene.image.ImageView;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.pitland.io.Content;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** The card of what is selected, above the start of a file as text, or its picture. */
final class FilePreview extends VBox {
    private record Excerpt(String caption, String words, Optional<Image> picture) {
        static Excerpt note(String caption) {
            return new Excerpt(caption, "", Optional.empty());
        }
    }

    private static final int TEXT_BYTES = 4096;
    private static final int LONGEST_LINE = 800;
    private static final int PICTURE_BYTES = 32 << 20;
    private static final int PICTURE_SIDE = 512;

    private static final Pattern PICTURE = Pattern.compile("(?s)(\\x89PNG|\\xFF\\xD8\\xFF|GIF8|BM).*");

    private final OpenImage image;
    private final ObservableValue<Boolean> showing;
    private final Query query;
    private final Card card;
    private final Label caption = Controls.paragraph("", "muted", "note");
    private final TextArea words = Controls.named(new TextArea(), "preview-text", Command.PREVIEW.title());
    private final ImageView picture = Controls.named(new ImageView(), "preview-picture", Command.PREVIEW.title());

    FilePreview(OpenImage image, ObservableValue<Boolean> showing, Card card) {
        this.card = card;
        this.image = image;
        this.showing = showing;
        query = new Query(image, cause -> show(Excerpt.note(Messages.sentence(cause))));
        getStyleClass().add("preview");
        words.setEditable(false);
        words.setWrapText(true);
        words.setMinSize(0, 0);
        words.setFocusTraversable(false);
        StackPane body = Controls.growing(new StackPane(picture));
        body.setMinSize(0, 0);
        Controls.addWhen(body, words, words.textProperty().isNotEmpty());

        picture.setPreserveRatio(true);
        picture.fitWidthProperty().bind(widthProperty().subtract(20));
        picture.fitHeightProperty().bind(Bindings.max(1, body.heightProperty().subtract(12)));
        getChildren()
                .addAll(card, Controls.shownWhen(caption, caption.textProperty().isNotEmpty()), body);
        setMinHeight(0);
        image.folderSizes().known().subscribe(() -> read());
        showing.addListener((property, was, now) -> read());
        image.navigator().follow(this, (selection, cause) -> read());
    }

    private void read() {
        if (showing.getValue()) {
            card.read();
            Optional<EntryPath> path = image.selection().path();
            query.ask(snapshot -> excerptOf(snapshot, path), this::show);
        }
    }

    private void show(Excerpt excerpt) {
        caption.setText(excerpt.caption);
        if (!words.getText().equals(excerpt.words)) {
            words.setText(excerpt.words);
        }

        picture.setImage(excerpt.picture.orElse(null));
    }

    private static Excerpt excerptOf(DocumentSnapshot snapshot, Optional<EntryPath> path) throws IOException {
        Entry entry = Lookup.target(snapshot.volume(), path.orElse(EntryPath.ROOT));
        if (entry.kind() != EntryKind.FILE) {
            return Excerpt.note("");
        }
        Content content = snapshot.volume().content(entry);

        byte[] start = content.read(0, (int) Math.min(TEXT_BYTES, content.size()));
        if (content.size() <= PICTURE_BYTES
                && PICTURE.matcher(new String(start, ISO_8859_1)).matches()) {
            InputStream file = new ByteArrayInputStream(content.read(0, (int) content.size()));
            Image decoded = new Image(file, PICTURE_SIDE, PICTURE_SIDE, true, true);
            if (!decoded.isError()) {
                return new Excerpt("", "", Optional.of(decoded));
            }
        }
        boolean wide = new String(start, ISO_8859_1).matches("(?s)(\\xFF\\xFE|\\xFE\\xFF).*");
        String decoded = new String(start, wide ? StandardCharsets.UTF_16 : UTF_8);
        if (decoded.indexOf('\0') >= 0
                || decoded.chars().filter(c -> c == 0xFFFD).count() > 1 + decoded.length() / 10) {
            return Excerpt.note("");
        }
        // The excerpt may end within a character, so only an earlier fault shows that the file is not UTF-8.
        if (!wide && decoded.substring(0, Math.max(0, decoded.length() - 1)).indexOf(0xFFFD) >= 0) {
            decoded = new String(start, Charset.forName("windows-1252"));
        }
        String lines = decoded.lines()
                .map(line -> printable(line.replace("\t", "    ")))
                .map(line -> line.length() > LONGEST_LINE ? line.substring(0, LONGEST_LINE) + "…" : line)
                .collect(Collectors.joining("\n"));
        String heading = content.size() > TEXT_BYTES ? text("preview.start", Sizes.rounded(TEXT_BYTES)) : "";
        return new Excerpt(heading, lines, Optional.empty());
    }
}
