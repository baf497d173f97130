package org.pitland.iso9660.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.PathTable;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;

/**
 * One of an image's directory hierarchies (ECMA-119 6.8.2), such as the primary one or Joliet's. All hierarchies of an
 * image share the files' data.
 *
 * @param descriptors the volume descriptors that lead to the hierarchy, by their sectors; an edit changes them in place
 * @param origin the sector from which its block numbers count; 0 unless it describes a partition of a hybrid image
 * @param skipped the bytes before Rock Ridge's entries in each system use area; negative without Rock Ridge
 * @param xa whether each system use area starts with the field of CD-ROM XA
 * @param charset the code page of the names, which the image does not record, if the user has given it
 * @param isEnhanced whether this is a hierarchy of ISO 9660:1999, which has long names without versions
 */
public record Hierarchy(
        SortedMap<Long, Bytes> descriptors,
        long origin,
        int skipped,
        boolean xa,
        Optional<Charset> charset,
        IsoDescriptor form,
        boolean isEnhanced) {
    public Hierarchy(
            SortedMap<Long, Bytes> descriptors, long origin, int skipped, boolean xa, Optional<Charset> charset) {
        this(
                descriptors,
                origin,
                skipped,
                xa,
                charset,
                IsoDescriptor.formOf(requireNonNull(descriptors.get(descriptors.firstKey()))),
                descriptors.values().stream().anyMatch(descriptor -> IsoDescriptor.VERSION.get(descriptor) == 2));
    }

    public Hierarchy(SortedMap<Long, Bytes> descriptors, long origin, int skipped) {
        this(descriptors, origin, skipped, false);
    }

    public Hierarchy(SortedMap<Long, Bytes> descriptors, long origin, int skipped, boolean xa) {
        this(descriptors, origin, skipped, xa, Optional.empty());
    }

    /**
     * One of the four path tables that a volume descriptor can point to.
     *
     * @param pointer the descriptor's field that holds the table's block number
     * @param recorded whether that block number is other than 0
     */
    public record PathTableCopy(
            PathTable type, NumberField pointer, ByteRange range, boolean optional, boolean recorded) {}

    public Bytes descriptor() {
        return requireNonNull(descriptors.get(descriptors.firstKey()));
    }

    public boolean isJoliet() {
        return form() == IsoDescriptor.JOLIET;
    }

    public boolean hasRockRidge() {
        return skipped >= 0;
    }

    /** Whether this hierarchy has only ISO 9660's own names, of capitals, digits and underscores. */
    public boolean isPlain() {
        return !isJoliet() && !hasRockRidge() && !isEnhanced();
    }

    public String title() {
        String kind = hasRockRidge() ? "Rock Ridge" : isJoliet() ? "Joliet" : "ISO 9660";
        return origin == 0 ? kind : kind + " (partition at sector " + origin + ")";
    }

    public Bytes rootRecord() {
        return descriptor().slice(form().root.offsetIn(descriptor()), DirectoryRecord.sizeFor(1));
    }

    public long rootSector() {
        return rangeOf(rootRecord()).start() / IsoDescriptor.SECTOR;
    }

    /** All four path tables, as the descriptor gives them now. */
    public List<PathTableCopy> pathTables() {
        List<PathTableCopy> copies = new ArrayList<>();
        long size = form().pathTableSize.get(descriptor());
        for (NumberField pointer : form().pathTables) {
            long block = pointer.get(descriptor());
            ByteRange range = new ByteRange((origin + block) * IsoDescriptor.SECTOR, size);
            PathTable type = copies.size() < 2 ? PathTable.LITTLE : PathTable.BIG;
            copies.add(new PathTableCopy(type, pointer, range, copies.size() % 2 == 1, block != 0));
        }
        return copies;
    }

    /** Writes the volume descriptors as they are in memory. */
    public void writeDescriptors(BlockDevice device) throws IOException {
        for (Map.Entry<Long, Bytes> descriptor : descriptors.entrySet()) {
            device.update(
                    descriptor.getKey() * IsoDescriptor.SECTOR,
                    descriptor.getValue().toArray());
        }
    }

    /** Makes a directory record lead to a sector of the image. */
    public void pointAt(Bytes record, long sector) {
        DirectoryRecord.ATTRIBUTE_BLOCKS.set(record, 0);
        DirectoryRecord.LOCATION.set(record, sector - origin);
    }

    /** Where a record's data lies in the image. */
    public ByteRange rangeOf(Bytes record) {
        long sector = origin + DirectoryRecord.LOCATION.get(record) + DirectoryRecord.ATTRIBUTE_BLOCKS.get(record);
        return new ByteRange(sector * IsoDescriptor.SECTOR, DirectoryRecord.SIZE.get(record));
    }

    /** The whole sectors of a record's data, with those of its extended attributes. None if it has no data. */
    public ByteRange sectorsOf(Bytes record) {
        ByteRange data = rangeOf(record);
        long attributes = data.length() == 0 ? 0 : DirectoryRecord.ATTRIBUTE_BLOCKS.get(record) * IsoDescriptor.SECTOR;
        return IsoImage.padded(ByteRange.between(data.start() - attributes, data.end()));
    }

    /** Where the continuation area lies that a CE entry points to. */
    public ByteRange areaOf(Bytes continuation) {
        long sector = origin + SystemUse.AREA_BLOCK.get(continuation);
        long offset = sector * IsoDescriptor.SECTOR + SystemUse.AREA_OFFSET.get(continuation);
        return new ByteRange(offset, SystemUse.AREA_LENGTH.get(continuation));
    }

    /** The same hierarchy with its ISO 9660 names, as a system without Rock Ridge sees it. */
    public Hierarchy withoutRockRidge() {
        return new Hierarchy(descriptors, origin, -1, xa, charset);
    }

    /** The same hierarchy with its names in a code page. Joliet's are always Unicode. */
    public Hierarchy inCharset(Optional<Charset> chosen) {
        return isJoliet() ? this : new Hierarchy(descriptors, origin, skipped, xa, chosen);
    }

    /** Text in the chosen code page; empty if none was chosen, or if the bytes are no text in it. */
    public Optional<String> decode(Bytes text) {
        return charset.isEmpty()
                ? Optional.empty()
                : Optional.of(text.text(charset.get())).filter(decoded -> decoded.indexOf('\uFFFD') < 0);
    }

    /** The part of a record that holds Rock Ridge's entries. An SP entry at the very start is not skipped. */
    public Bytes rockRidgeIn(Bytes record) {
        Bytes area = DirectoryRecord.systemUseOf(record);
        return skipped == 0 || SystemUse.layoutOf(area) == SystemUse.SP ? area : area.from(skipped);
    }

    /** What a finding calls this hierarchy. */
    public String treeName() {
        boolean primary = IsoDescriptor.TYPE.get(descriptor()) == IsoDescriptor.PRIMARY;
        String name = isJoliet() ? "Joliet tree" : primary ? "primary tree" : "supplementary tree";
        return name
                + (hasRockRidge() ? " (Rock Ridge)" : "")
                + (origin == 0 ? "" : " of the partition at sector " + origin);
    }
}
