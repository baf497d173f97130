package org.pitland.cbm.descriptor;

import java.util.ArrayList;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/**
 * The layout of the header block, which names a disk or a native subdirectory. There is one instance for each of the
 * four forms that the drives give it.
 */
public final class DiskHeader {
    public static final DiskHeader OF_1541 = new DiskHeader(Form.WITH_BAM);
    public static final DiskHeader OF_8050 = new DiskHeader(Form.WIDE);
    public static final DiskHeader OF_1581 = new DiskHeader(Form.SHORT);
    public static final DiskHeader NATIVE = new DiskHeader(Form.NESTED);

    public static final String DEFAULT_ID = "00";

    /** The bit in {@link #flags} that marks a 1571's disk as double-sided. */
    public static final int TWO_SIDES = 0x80;

    /** The links by which a native header leads to itself, to its parent's header and to its entry in the parent. */
    public static final Layout TREE_LINKS = new Layout("Place", "CMD DOS");

    public static final GroupField SELF = TREE_LINKS.group(0, "This Header", "", BlockLink.LAYOUT);
    public static final GroupField PARENT = TREE_LINKS.group(2, "Parent's Header", "", BlockLink.LAYOUT);
    public static final GroupField ENTRY_BLOCK = TREE_LINKS.group(4, "Block of Its Entry", "", BlockLink.LAYOUT);
    public static final NumberField ENTRY_OFFSET = TREE_LINKS.u8(6, "Offset of Its Entry", "");
    public static final GroupField NATIVE_TREE_LINKS = NATIVE.layout.group(32, "Place in the Tree", "", TREE_LINKS);

    /** Where the BAM starts within a 1541's header. */
    public static final int BAM_OFFSET = 4;

    private enum Form {
        WITH_BAM,
        WIDE,
        SHORT,
        NESTED
    }

    public final Layout layout = new Layout("Header", "CBM DOS");
    public final GroupField next;
    public final NumberField version;
    public final NumberField flags;
    public final ValueField<String> name;
    public final ValueField<String> id;
    public final ValueField<String> dosType;
    private final List<ValueField<String>> padding = new ArrayList<>();

    private DiskHeader(Form form) {
        next = layout.group(0, form == Form.WIDE ? "First BAM Block" : "First Directory Block", "", BlockLink.LAYOUT);
        version = layout.u8(2, "DOS Version", "").meaning(code -> Petscii.display(String.valueOf((char) code)));
        flags = layout.u8(3, "Flags", "").meaning(bits -> (bits & TWO_SIDES) != 0 ? "double-sided" : "");
        if (form == Form.WITH_BAM) {
            layout.bytes(BAM_OFFSET, 140, "BAM", "");
        } else if (form == Form.WIDE) {
            layout.reserved(4, 2);
        }
        name = text("Disk Name", Petscii.NAME_LENGTH);
        padding.add(text("Padding", 2));
        id = text("Disk ID", 2);
        padding.add(text("Padding", 1));
        dosType = text("DOS Type", 2);
        padding.add(text("Padding", form == Form.WITH_BAM || form == Form.WIDE ? 4 : 2));
        if (form == Form.NESTED) {
            layout.reserved(29, 3);
        }
    }

    private ValueField<String> text(String field, int length) {
        return layout.value(layout.size(), length, field, "", Petscii.FIELD);
    }

    /** Sets the name, the ID and the DOS type, and pads the gaps between them with shifted spaces. */
    public void setTexts(Bytes block, String rawName, String rawId, String rawType) {
        padding.forEach(field -> field.set(block, ""));
        name.set(block, rawName);
        id.set(block, rawId);
        dosType.set(block, rawType);
    }
}
