package org.pitland.ui.hex;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pitland.ui.kit.Messages.text;

import java.util.Arrays;
import java.util.HexFormat;
import javafx.scene.input.Clipboard;
import javafx.scene.input.KeyEvent;
import org.pitland.io.ByteRange;
import org.pitland.ui.model.OpenImage;

/** Turns what is typed or pasted in the hex view into edits. */
final class Overtyping {
    private final OpenImage image;
    private final HexView view;

    Overtyping(OpenImage image, HexView view) {
        this.image = image;
        this.view = view;
    }

    void typed(KeyEvent event) {
        char key = event.getCharacter().isEmpty() ? 0 : event.getCharacter().charAt(0);
        boolean fits = view.isInText() ? !Character.isISOControl(key) && key <= 0xFF : HexFormat.isHexDigit(key);
        if (!fits
                || event.isShortcutDown() != event.isAltDown()
                || !image.lowLevel().permits()) {
            return;
        }
        String digits = view.typed() + Character.toUpperCase(key);
        if (view.isInText()) {
            write(new byte[] {(byte) key});
        } else if (digits.length() == 2) {
            write(HexFormat.of().parseHex(digits));
        } else {
            view.setTyped(digits);
        }
    }

    void paste() {
        String words = Clipboard.getSystemClipboard().getString();
        if (words != null && image.lowLevel().permits()) {
            try {
                write(view.isInText() ? words.getBytes(UTF_8) : ByteSearch.parseHex(words));
            } catch (IllegalArgumentException notHex) {
                image.tell(text("find.not-hex"));
            }
        }
    }

    private void write(byte[] bytes) {
        long start = view.caret();
        if (start + bytes.length > view.source().size()) {
            image.tell(text("hex.no-room"));
            return;
        }
        int at = 0;
        for (ByteRange range : view.source().inImage(new ByteRange(start, bytes.length))) {
            image.lowLevel().overtype(range.start(), Arrays.copyOfRange(bytes, at, at + (int) range.length()));
            at += (int) range.length();
        }
        view.moveCaret(start + bytes.length, false);
    }
}
