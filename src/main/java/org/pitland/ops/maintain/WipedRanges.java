package org.pitland.ops.maintain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.boot.BootReferences;
import org.pitland.disk.Disk;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.io.Segment;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.volume.Volume;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.PartitionBlock;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureWalk;

/**
 * Works out what to zero once a volume has no files: everything but its own structures. Going by the record of free space
 * would miss the free blocks of a metadata partition, earlier sessions, and whatever a mastered image holds besides.
 */
final class WipedRanges {
    private final Volume volume;
    private final List<ByteRange> kept = new ArrayList<>();
    private final List<ByteRange> reserved = new ArrayList<>();

    private WipedRanges(Volume volume) {
        this.volume = volume;
    }

    /** {@code tail} is the length of the partitions after the volume. It was found while the volume had its files, which tell where it ends. */
    static List<ByteRange> of(Document document, long tail) throws IOException {
        ByteRange whole = document.bytes().whole();
        // A Commodore disk's BAM is exact, and the rest of its image may hold other partitions or a table of read
        // errors.
        if (document.volume().blockSize() < Disk.SECTOR) {
            return document.volume().commitRules().unused(whole);
        }
        WipedRanges ranges = new WipedRanges(document.volume());
        ranges.keepStructures();
        ranges.keepMirrors();
        ranges.kept.add(new ByteRange(0, Disk.SYSTEM_AREA));
        ranges.kept.add(new ByteRange(whole.end() - tail, tail));
        ranges.keepIsoDescriptors(document);
        List<ByteRange> files = document.segments().isEmpty()
                ? List.of(whole)
                : document.segments().stream().map(Segment::range).toList();
        return ByteRange.subtract(files, ByteRange.union(ranges.kept));
    }

    private void keepStructures() throws IOException {
        kept.addAll(volume.layout().labelRanges());
        for (StructureWalk walk = new StructureWalk(volume.layout().structures(), false); walk.pending() > 0; ) {
            Structure node = walk.next().node();
            // An earlier session keeps only the descriptors by which the next session is found.
            if (node.use() != BlockUse.VOLUME && node.lineage().get(0).title().equals(Structure.EARLIER_SESSIONS)) {
                continue;
            }
            if (node.title().equals(Structure.UNREADABLE)) {
                throw new DamageException("the files are deleted, but their blocks cannot be zeroed: " + node.detail());
            }
            // An entry or a directory may once have been longer, and the rest of its block may still hold names.
            boolean hasSlack = (node.use() == BlockUse.ENTRY || node.use() == BlockUse.DIRECTORY)
                    && !node.bytes().isEmpty();
            (node.use() == BlockUse.RESERVED ? reserved : kept).addAll(hasSlack ? node.bytes() : node.blocks());
        }
    }

    /** A block of a metadata mirror has the same address as the block that it copies, and keeps the same bytes. */
    private void keepMirrors() {
        List<ByteRange> originals = ByteRange.union(kept);
        for (ByteRange range : reserved) {
            for (long at = range.start(); at < range.end(); at += volume.blockSize()) {
                for (PartitionBlock address : volume.layout().addressesOf(at)) {
                    long original = volume.layout()
                            .offsetOf(address.partition(), address.block())
                            .orElse(at);
                    ByteRange block = new ByteRange(original, volume.blockSize());
                    for (ByteRange part :
                            original == at ? List.<ByteRange>of() : ByteRange.overlapping(originals, block)) {
                        kept.add(part.intersect(block).moved(at - original));
                    }
                }
            }
        }
    }

    /** xorriso writes further sets of descriptors, for a partition that starts 16 sectors in and for the newest session. */
    private void keepIsoDescriptors(Document document) throws IOException {
        BootReferences references = document.references();
        references.superblock().ifPresent(superblock -> kept.add(superblock.range()));
        for (long sector = 0; references.iso().isPresent() && sector < 4 * IsoDescriptor.FIRST_SECTOR; sector++) {
            if (references.iso().get().identifierAt(sector).equals(IsoDescriptor.STANDARD)) {
                kept.add(new ByteRange(sector * IsoDescriptor.SECTOR, IsoDescriptor.SECTOR));
            }
        }
    }
}
