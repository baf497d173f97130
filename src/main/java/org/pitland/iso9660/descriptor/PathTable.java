package org.pitland.iso9660.descriptor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;
import org.pitland.layout.TailField;

/**
 * The layout of a path table, which lists every directory with its sector and its parent. A hierarchy records the table
 * in both byte orders, so there are two instances.
 */
public final class PathTable {
    /** No more than this is read of a table, whatever size a volume descriptor claims. */
    public static final int MAX_BYTES = 16 << 20;

    public static final PathTable LITTLE = new PathTable("Type L Path Table", NumberField.Order.LITTLE);
    public static final PathTable BIG = new PathTable("Type M Path Table", NumberField.Order.BIG);

    public final Layout layout;
    public final Layout record = new Layout("Path Table Record", "ECMA-119 9.4");
    public final NumberField identifierLength = record.u8(0, "Length of Directory Identifier", ".1");
    public final NumberField location;
    public final NumberField parent;
    public final TailField identifier;
    public final TailField records;

    private PathTable(String name, NumberField.Order order) {
        record.u8(1, "Extended Attribute Record Length", ".2");
        location = record.number(2, 4, order, "Location of Extent", ".3").pointsInto(Pointer.OWN);
        parent = record.number(6, 2, order, "Parent Directory Number", ".4");
        identifier = record.tail("Directory Identifier", ".5", identifierLength::get);
        record.tail("Padding Field", ".6", bytes -> identifierLength.get(bytes) % 2);
        record.summarisedBy(bytes -> identifier.in(bytes).text(ISO_8859_1).replace("\0", ""));
        layout = new Layout(name, "ECMA-119 6.9");
        records = layout.tail("Records", "", Bytes::length).holding(record);
    }
}
