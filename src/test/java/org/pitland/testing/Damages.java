package org.pitland.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.SparingTable;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VirtualAllocationTable;

/** For each code that the check can give on UDF and ISO 9660, one or more ways to cause it in a sound image. */
public final class Damages {
    /** What a repair can be expected to bring back. */
    public enum Mending {
        /** Every file, under its old path. */
        SAME_TREE,
        /** The content of every file, though perhaps under another name. */
        SAME_FILES,
        ALL_BUT_ONE_FILE,
        /** The damage cannot be repaired. */
        NONE
    }

    public interface Cause {
        void apply(Surgery surgery) throws IOException;
    }

    /**
     * One kind of damage. {@code options} are those of the image to damage; a label among them only tells tests of one
     * code apart.
     */
    public record Damage(String code, String options, Mending mending, Cause cause) {
        /** A sound image of a small tree. */
        public Path sound(Path folder) throws IOException {
            return Damages.sound(folder, options);
        }

        @Override
        public String toString() {
            return code + " " + options;
        }
    }

    private static final String DISK = "--size=1M";
    private static final String SPARED = "-m cdrw --sparspace=32 --size=2M";
    private static final String VIRTUAL = "-m cdr --size=2M";
    private static final String MIRRORED = "-r 2.50 --duplicate-metadata --size=1M";
    private static final String BRIDGE = "-m dvd --bridge";
    private static final String ANCHOR = "Anchor Volume Descriptor Pointer";
    private static final String INTEGRITY = "Logical Volume Integrity Descriptor";
    private static final String PARTITION = "Partition Descriptor";
    private static final String BITMAP = "Space Bitmap Descriptor";
    private static final long ISO_PRIMARY = 16 * 2048;

    private final List<Damage> all = new ArrayList<>();

    private Damages() {}

    public static Path sound(Path folder, String options) throws IOException {
        Path tree = Files.createTempDirectory(folder, "tree");
        for (String name : List.of("a", "b", "d/c", "d/e/f")) {
            Trees.file(tree.resolve(name), 5000);
        }
        Trees.text(tree.resolve("small"), "embedded");
        Files.createSymbolicLink(tree.resolve("link"), Path.of("a"));
        Path image = Path.of(tree + ".img");
        Pitland.run("create", Pitland.options(options), image, tree);
        if (options.contains("--bridge")) {
            Pitland.run("boot", image, "--bios", "a");
        }
        return image;
    }

    public static List<Damage> all() {
        Damages damages = new Damages();
        damages.volume();
        damages.partitions();
        damages.entries();
        damages.names();
        damages.space();
        damages.iso();
        return damages.all;
    }

    private void add(String code, String options, Mending mending, Cause cause) {
        all.add(new Damage(code, options, mending, cause));
    }

    private void add(String code, Cause cause) {
        add(code, DISK, Mending.SAME_TREE, cause);
    }

    private static void flip(Bytes bytes, int at) {
        bytes.putNumber(at, 1, ~bytes.byteAt(at));
    }

    private void volume() {
        add("recognition-missing", s -> s.zero(32768 + 2048));
        add("anchor-missing", s -> s.zero(s.first(ANCHOR)));
        add("anchor-missing", DISK + " --label=all", Mending.SAME_TREE, s -> {
            for (long anchor : s.all(ANCHOR)) {
                s.zero(anchor);
            }
        });
        add("anchor-damaged", s -> s.spoil(s.first(ANCHOR), bytes -> flip(bytes, 100)));
        add(
                "anchors-differ",
                s -> s.change(
                        s.all(ANCHOR).get(1), bytes -> SectorExtent.LOCATION.set(AnchorPointer.RESERVE.in(bytes), 7)));
        add("main-sequence-damaged", s -> s.zero(s.first(PARTITION)));
        add("reserve-sequence-damaged", s -> s.zero(s.all(PARTITION).get(1)));
        add("bitmap-header", DISK + " --label=overlong", Mending.SAME_TREE, s -> {
            long bitmap = s.first(BITMAP);
            s.changeAll(PARTITION, bytes -> flip(PartitionDescriptor.HEADER.in(bytes), 8));
            s.spoil(bitmap, bytes -> {
                flip(bytes, Tag.CRC.offset());
                Tag.relocate(bytes, Tag.LOCATION.get(bytes));
            });
        });
        add(
                "main-sequence-damaged",
                DISK + " --label=untagged",
                Mending.SAME_TREE,
                s -> s.change(s.first("Unallocated Space Descriptor"), bytes -> Tag.IDENTIFIER.set(bytes, 0)));
        for (int offset : List.of(0, 4, 8, 12, 16, 24, 32)) {
            add(
                    "sequences-differ",
                    DISK + " --label=header" + offset,
                    Mending.SAME_TREE,
                    s -> s.change(s.first(PARTITION), bytes -> flip(PartitionDescriptor.HEADER.in(bytes), offset)));
        }
        add(
                "sequences-differ",
                s -> s.change(s.all(PARTITION).get(1), bytes -> PartitionDescriptor.LENGTH.set(bytes, 8)));
        add(
                "sequences-differ",
                DISK + " --label=main",
                Mending.SAME_TREE,
                s -> s.change(s.first(PARTITION), bytes -> PartitionDescriptor.NUMBER.set(bytes, 8)));
        add(
                "sequences-differ",
                DISK + " --label=reserve",
                Mending.SAME_TREE,
                s -> s.change(s.all(PARTITION).get(1), bytes -> PartitionDescriptor.NUMBER.set(bytes, 8)));
        add(
                "anchors-differ",
                "-m dvd",
                Mending.SAME_TREE,
                s -> s.change(s.first(ANCHOR), bytes -> SectorExtent.LOCATION.set(AnchorPointer.MAIN.in(bytes), 7000)));
        add(
                "main-sequence-wrong",
                s -> s.change(s.first(PARTITION), bytes -> PartitionDescriptor.START.set(bytes, 900)));
        add("integrity-missing", s -> s.zero(s.first(INTEGRITY)));
        add(
                "integrity-open",
                s -> s.change(
                        s.first(INTEGRITY), bytes -> IntegrityDescriptor.TYPE.set(bytes, IntegrityDescriptor.OPEN)));
        add("truncated", DISK, Mending.NONE, s -> s.cutTo(500_000));
        add(
                "descriptor-missing",
                DISK,
                Mending.NONE,
                s -> s.changeAll(
                        "Implementation Use Volume Descriptor",
                        bytes -> Tag.IDENTIFIER.set(bytes, DescriptorType.TERMINATOR.id())));
        add("partition-overlap", DISK, Mending.NONE, s -> {
            long blocks = 2048 - s.partitionStart();
            s.changeAll(PARTITION, bytes -> PartitionDescriptor.LENGTH.set(bytes, blocks));
        });
        add("volume-unreadable", DISK, Mending.NONE, s -> s.zero(s.first("File Set Descriptor")));
        add(
                "labels-differ",
                s -> s.change(s.first("File Set Descriptor"), bytes -> FileSetDescriptor.LABEL.set(bytes, "other")));
        add("field-value", s -> s.changeAll(PARTITION, bytes -> PartitionDescriptor.FLAGS.set(bytes, 6)));
    }

    private void partitions() {
        add("sparing-table-damaged", SPARED, Mending.SAME_TREE, s -> s.zero(s.first("Sparing Table")));
        add(
                "sparing-table-damaged",
                SPARED + " --label=count",
                Mending.SAME_TREE,
                s -> s.change(s.first("Sparing Table"), bytes -> SparingTable.COUNT.set(bytes, 9)));
        add("sparing-tables-lost", SPARED, Mending.NONE, s -> {
            for (long table : s.all("Sparing Table")) {
                s.zero(table);
            }
        });
        add("vat-not-last", VIRTUAL, Mending.SAME_TREE, s -> s.write(s.size(), Bytes.of(Trees.noise(4096, 1))));
        add("vat-entry-invalid", VIRTUAL, Mending.ALL_BUT_ONE_FILE, s -> {
            long virtual = Tag.LOCATION.get(s.read(s.entry("b")));
            s.changeEntry(
                    s.size() - 2048,
                    (form, bytes) -> VirtualAllocationTable.BLOCK.set(
                            VirtualAllocationTable.ENTRIES
                                    .elementsIn(form.descriptors.in(bytes))
                                    .get((int) virtual),
                            700));
        });
        add("metadata-damaged", MIRRORED, Mending.SAME_TREE, s -> s.zero(s.entry("d")));
        add(
                "metadata-damaged",
                MIRRORED + " --label=entry",
                Mending.SAME_TREE,
                s -> s.zero(metadataEntry(s, PartitionMap.METADATA_FILE)));
        add("mirror-shared", MIRRORED, Mending.SAME_TREE, s -> {
            Bytes main = s.read(metadataEntry(s, PartitionMap.METADATA_FILE)).copy();
            s.changeEntry(
                    metadataEntry(s, PartitionMap.MIRROR_FILE),
                    (form, mirror) -> form.descriptors.in(mirror).put(0, form.descriptors.in(main)));
        });
        add("mirror-damaged", MIRRORED, Mending.SAME_TREE, s -> s.zero(metadataEntry(s, PartitionMap.MIRROR_FILE)));
    }

    private static long metadataEntry(Surgery s, NumberField which) throws IOException {
        Bytes map = LogicalVolumeDescriptor.MAPS
                .elementsIn(s.read(s.first("Logical Volume Descriptor")).copy())
                .get(1);
        return (s.partitionStart() + which.get(map)) * s.blockSize();
    }

    private void entries() {
        add("descriptor-crc", s -> s.spoil(s.entry("a"), bytes -> FileEntry.EXTENDED.uid.set(bytes, 77)));
        add(
                "descriptor-crc",
                "-m dvd",
                Mending.SAME_TREE,
                s -> s.spoil(s.entry("a"), bytes -> FileEntry.EXTENDED.uid.set(bytes, 77)));
        add(
                "descriptor-crc",
                DISK + " --label=set",
                Mending.SAME_TREE,
                s -> s.spoil(s.first("File Set Descriptor"), bytes -> flip(bytes, 0)));
        add(
                "length-mismatch",
                DISK + " --label=attributes",
                Mending.SAME_TREE,
                s -> s.spoil(s.entry("small"), bytes -> {
                    FileEntry.EXTENDED.attributesLength.set(bytes, 32);
                    Tag.updateChecksums(bytes);
                }));
        add("tag-location", s -> s.spoil(s.entry("a"), bytes -> Tag.relocate(bytes, 3)));
        add("tag-form", s -> s.change(s.entry("a"), bytes -> Tag.VERSION.set(bytes, 2)));
        add("entry-unreadable", s -> s.spoil(s.entry("d"), bytes -> flip(bytes, Tag.CHECKSUM.offset())));
        add("entry-unreadable", DISK + " --label=root", Mending.SAME_FILES, s -> s.zero(s.entry("/")));
        add("entry-unreadable", DISK + " --label=file", Mending.ALL_BUT_ONE_FILE, s -> s.zero(s.entry("b")));
        add(
                "link-malformed",
                DISK,
                Mending.SAME_FILES,
                s -> s.changeEntry("link", (form, bytes) -> flip(form.descriptors.in(bytes), 0)));
        add("strategy-unknown", s -> s.change(s.entry("a"), bytes -> IcbTag.STRATEGY.set(IcbTag.of(bytes), 9)));
        add("extents-unreadable", s -> s.change(s.entry("a"), bytes -> IcbTag.setFormCode(bytes, 6)));
        add(
                "extent-out-of-range",
                DISK,
                Mending.ALL_BUT_ONE_FILE,
                s -> s.setExtents(
                        "b",
                        AllocationDescriptor.SHORT,
                        5000,
                        FileExtent.recorded(5000, new BlockAddress(0, 1 << 20))));
        add("length-mismatch", s -> s.changeEntry("a", (form, bytes) -> form.informationLength.set(bytes, 900_000)));
        add("totals-wrong", s -> s.changeEntry("a", (form, bytes) -> form.blocksRecorded.set(bytes, 1)));
        add(
                "type-mismatch",
                s -> s.change(s.entry("d"), bytes -> IcbTag.FILE_TYPE.set(IcbTag.of(bytes), FileType.FILE)));
        add(
                "cross-link",
                DISK,
                Mending.ALL_BUT_ONE_FILE,
                s -> s.setExtents("b", AllocationDescriptor.SHORT, 5000, s.firstExtent("a")));
        add("link-count", s -> s.changeEntry("a", (form, bytes) -> form.linkCount.set(bytes, 0)));
        add("unique-id", s -> s.changeEntry("a", (form, bytes) -> form.uniqueId.set(bytes, 3)));
    }

    private void names() {
        String plain = DISK + " --ad=short";
        add(
                "identifier-crc",
                plain,
                Mending.SAME_TREE,
                s -> s.spoil(s.identifier("a"), bytes -> flip(bytes, Tag.CRC.offset())));
        add(
                "directory-damaged",
                plain,
                Mending.SAME_FILES,
                s -> s.spoil(s.identifier("b"), bytes -> bytes.slice(0, 30).clear()));
        add("duplicate-name", plain, Mending.SAME_FILES, s -> s.rename("b", "a"));
        add("name-invalid", plain, Mending.SAME_FILES, s -> s.rename("b", "."));
        add("directory-loop", plain, Mending.SAME_TREE, s -> {
            Bytes root = FileSetDescriptor.ROOT
                    .in(s.read(s.first("File Set Descriptor")))
                    .slice(0, 10);
            s.change(s.identifier("d"), bytes -> FileIdentifier.ICB.in(bytes).put(0, root));
        });
        add(
                "parent-wrong",
                s -> s.changeEntry("d/e", (form, bytes) -> {
                    Bytes parent = form.descriptors.in(bytes);
                    AllocationDescriptor.LONG.write(
                            FileIdentifier.ICB.in(parent), FileExtent.recorded(512, new BlockAddress(0, 99)));
                    Tag.updateChecksums(parent);
                }));
        add(
                "orphan",
                plain,
                Mending.SAME_FILES,
                s -> s.change(
                        s.identifier("d"),
                        bytes -> FileIdentifier.CHARACTERISTICS.set(
                                bytes, FileIdentifier.DIRECTORY | FileIdentifier.DELETED)));
    }

    private void space() {
        int bits = SpaceBitmapDescriptor.LAYOUT.size();
        add("space-record-damaged", s -> s.zero(s.first(BITMAP)));
        add(
                "space-record-damaged",
                DISK + " --space=unalloctable",
                Mending.SAME_TREE,
                s -> s.zero(s.first("Unallocated Space Entry")));
        add("bitmap-header", s -> s.change(s.first(BITMAP), bytes -> SpaceBitmapDescriptor.BITS.set(bytes, 64)));
        add(
                "bitmap-padding",
                s -> s.spoil(s.first(BITMAP), bytes -> flip(bytes, bits + SpaceBitmapDescriptor.BYTES.getInt(bytes))));
        add("used-marked-free", s -> s.spoil(s.first(BITMAP), bytes -> flip(bytes, bits + 1)));
        add("space-leaked", s -> s.spoil(s.first(BITMAP), bytes -> flip(bytes, bits + 100)));
        add(
                "free-count-wrong",
                s -> s.change(
                        s.first(INTEGRITY),
                        bytes -> IntegrityDescriptor.BLOCKS.set(IntegrityDescriptor.FREE_TABLE.in(bytes), 5)));
        add(
                "counts-wrong",
                s -> s.change(
                        s.first(INTEGRITY),
                        bytes -> IntegrityDescriptor.FILES.set(IntegrityDescriptor.USE.in(bytes), 99)));
        add(
                "next-unique-id",
                s -> s.change(s.first(INTEGRITY), bytes -> IntegrityDescriptor.NEXT_UNIQUE_ID.set(bytes, 16)));
    }

    private void iso() {
        add("iso-truncated", BRIDGE, Mending.NONE, s -> s.setField(ISO_PRIMARY, "Volume Space Size", "90000"));
        add("iso-field-value", BRIDGE, Mending.SAME_TREE, s -> s.setField(ISO_PRIMARY, "File Structure Version", "7"));
        add(
                "iso-directory-damaged",
                BRIDGE,
                Mending.NONE,
                s -> s.spoil(s.isoRecord("d"), bytes -> DirectoryRecord.LOCATION.set(bytes, 1)));
        add(
                "iso-parent-wrong",
                BRIDGE,
                Mending.SAME_TREE,
                s -> s.spoil(
                        DirectoryRecord.LOCATION.get(s.read(s.isoRecord("d"))) * 2048,
                        bytes -> DirectoryRecord.LOCATION.set(bytes.from(bytes.byteAt(0)), 5)));
        add(
                "iso-extent-out-of-range",
                BRIDGE,
                Mending.NONE,
                s -> s.spoil(s.isoRecord("b"), bytes -> DirectoryRecord.LOCATION.set(bytes, 90_000)));
        add(
                "iso-path-table",
                BRIDGE,
                Mending.SAME_TREE,
                s -> s.zero(IsoDescriptor.SINGLE_BYTE.pathTables.get(0).get(s.read(ISO_PRIMARY)) * 2048));
        add(
                "bridge-mismatch",
                BRIDGE,
                Mending.SAME_TREE,
                s -> s.spoil(s.isoRecord("b"), bytes -> DirectoryRecord.SIZE.set(bytes, 10)));
        add(
                "boot-checksum",
                BRIDGE,
                Mending.SAME_TREE,
                s -> s.spoil(s.first("Boot Catalog"), bytes -> flip(bytes, ElTorito.CHECKSUM.offset())));
        add("boot-damaged", BRIDGE, Mending.NONE, s -> s.zero(s.first("Boot Catalog")));
    }
}
