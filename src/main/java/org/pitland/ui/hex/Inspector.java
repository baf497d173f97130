package org.pitland.ui.hex;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import javafx.scene.Node;
import org.pitland.io.ByteRange;
import org.pitland.layout.FieldValue;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;
import org.pitland.ui.model.Selection;
import org.pitland.ui.view.BlockFactsGrid;
import org.pitland.volume.structure.Structure;

/** The panel that says what the first selected byte belongs to, and reads the following bytes as numbers and text. */
final class Inspector {
    private static final int LOOKED_AT = 16;

    private final BlockFactsGrid facts;
    private final Query query;

    Inspector(OpenImage image) {
        facts = new BlockFactsGrid("inspector", image);
        query = new Query(image);
    }

    Node panel() {
        return facts.beside(320);
    }

    void show(Selection selection) {
        long offset = selection.bytes().isEmpty() ? 0 : selection.bytes().get(0).start();
        query.ask(snapshot -> bytesAt(snapshot, offset), bytes -> list(selection, offset, bytes));
    }

    private static byte[] bytesAt(DocumentSnapshot snapshot, long offset) throws IOException {
        ByteRange range = new ByteRange(offset, LOOKED_AT).intersect(snapshot.whole());
        return DocumentSnapshot.padded(snapshot.document().bytes(), range);
    }

    private void list(Selection selection, long offset, byte[] bytes) {
        facts.clear();
        if (selection.bytes().isEmpty()) {
            facts.wide(Controls.paragraph(text("inspector.nothing"), "muted"));
            return;
        }
        Optional<FieldValue> field = selection.fieldValue();
        String owner = selection.structure().map(Structure::title).orElse(text("hex.name"));
        facts.heading(field.map(FieldValue::name).orElse(owner));
        field.ifPresent(value -> facts.fact(text("field.meaning"), printable(HexPage.meaningOf(value))));
        String size = Sizes.rounded(ByteRange.totalLength(selection.bytes()));
        facts.fact(text("inspector.selected"), text("inspector.range", size, Addresses.hex(offset)));
        facts.list(selection);
        if (bytes.length == 0) {
            return;
        }
        facts.heading(text("inspector.values"));
        facts.fact(
                text("inspector.bits"),
                Integer.toBinaryString(0x100 | (bytes[0] & 0xFF)).substring(1),
                "code");
        for (int length = 1; length <= Math.min(Long.BYTES, bytes.length); length *= 2) {
            byte[] big = Arrays.copyOf(bytes, length);
            byte[] little = new byte[length];
            for (int i = 0; i < length; i++) {
                little[i] = big[length - 1 - i];
            }
            String name = length == 1 ? text("inspector.byte") : text("inspector.little", length * Byte.SIZE);
            facts.fact(name, number(little), "code");
            if (length == 2 || length == 4) {
                facts.fact(text("inspector.big", length * Byte.SIZE), number(big), "code");
            }
        }
        facts.fact(text("inspector.utf8"), upToZero(new String(bytes, UTF_8)));
        facts.fact(text("inspector.utf16"), upToZero(new String(bytes, UTF_16BE)));
    }

    /** The unsigned value, followed by the signed value if the two differ. */
    private static String number(byte[] bigEndian) {
        return new BigInteger(1, bigEndian) + (bigEndian[0] < 0 ? " (" + new BigInteger(bigEndian) + ")" : "");
    }

    /** The text before the first zero. Evident garbage is not shown, since each stray script would load a font. */
    private static String upToZero(String characters) {
        String words = characters.substring(0, (characters + '\0').indexOf('\0'));
        long scripts = words.codePoints()
                .mapToObj(Character.UnicodeScript::of)
                .filter(script -> script != Character.UnicodeScript.COMMON)
                .distinct()
                .count();
        return words.isEmpty() || scripts > 2 || words.matches("(?s).*[\\p{C}\\p{M}&&[^\\n\\r\\t]].*")
                ? text("inspector.no-text")
                : printable(words);
    }
}
