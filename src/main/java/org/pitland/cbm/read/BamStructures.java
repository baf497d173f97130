package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.drive.BamLayouts;
import org.pitland.cbm.drive.BamPart;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.space.Extent;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;

/**
 * Builds the descriptor tree's nodes for a disk's header, its BAM and its reserved blocks. The layouts of the tracks'
 * entries are made from the {@link BamPart}s, since they differ from drive to drive.
 */
final class BamStructures {
    private final DosDisk disk;
    private final DosStructureFactory factory;

    BamStructures(DosDisk disk) {
        this.disk = disk;
        factory = DosStructureFactory.on(disk);
    }

    /** The header of a disk or of a native subdirectory. */
    Structure header(@Nullable Structure parent, DosDirectory directory) throws IOException {
        Structure header = factory.owning(parent, disk.dos().header().layout, directory.header(), BlockUse.VOLUME)
                .withDetail(directory.label());
        long mark = Sectors.offsetOf(directory.header()) + Geos.MARK_OFFSET;
        return Geos.isGeosDisk(directory.headerBytes())
                ? header.withChildren(self -> List.of(factory.at(self, Geos.MARK, mark)))
                : header;
    }

    Structure bam(@Nullable Structure parent) {
        List<Integer> bamBlocks =
                disk.systemBlocks().subList(1, disk.systemBlocks().size());
        return new Structure(parent, "BAM")
                .withBlocks(BlockUse.SPACE, Sectors.rangesOf(bamBlocks))
                .withChildren(self -> {
                    List<Structure> children = new ArrayList<>();
                    for (BamPart part : disk.bam().parts()) {
                        long block = Sectors.offsetOf(disk.blockOf(part.block()));
                        BamLayouts.headerOf(disk.dos(), part)
                                .ifPresent(head -> children.add(factory.at(self, head, block)));
                        // Counts that alternate with the bits share their node. Counts that lie elsewhere get their
                        // own.
                        BamPart.Column counts = part.counts().orElse(null);
                        boolean interleaved =
                                counts != null && counts.stride() == part.bits().stride();
                        if (counts != null && !interleaved) {
                            children.add(entries(self, part, true, false));
                        }
                        children.add(entries(self, part, interleaved, true));
                    }
                    return children;
                });
    }

    private Structure entries(Structure parent, BamPart part, boolean counts, boolean bits) {
        Layout layout = new Layout(bits ? "BAM Entries" : "BAM Counts", "CBM DOS");
        for (int track = part.firstTrack(); track <= part.lastTrack(); track++) {
            if (counts) {
                layout.u8(layout.size(), "Track " + track + ", Free", "");
            }
            if (bits) {
                TrackBits codec = new TrackBits(part, disk.region().geometry().sectorsOn(track));
                layout.value(layout.size(), part.width(), "Track " + track + ", Bits", "", codec);
            }
        }
        long offset = disk.bam().offsetOf(part, counts ? part.counts().orElseThrow() : part.bits(), part.firstTrack());
        return factory.at(parent, layout, offset).withDetail("tracks " + part.firstTrack() + " to " + part.lastTrack());
    }

    /**
     * The allocated blocks that no file can have: those that formatting reserves, the boot block, and those without a
     * maintained BAM.
     */
    Optional<Structure> reserved(@Nullable Structure parent) throws IOException {
        List<Integer> blocks = disk.blocksWhere(block -> !disk.bam().isFree(block)
                && !disk.systemBlocks().contains(block)
                && (disk.isReserved(block)
                        || disk.isBootBlock(block)
                        || !disk.bam().isMaintainedFor(block)));
        return blocks.isEmpty()
                ? Optional.empty()
                : Optional.of(new Structure(parent, "Set Aside")
                        .withDetail(CbmStructures.count(blocks.size()))
                        .withBlocks(BlockUse.RESERVED, Sectors.rangesOf(blocks)));
    }

    /** A track's bits, which are typed as bytes and shown as the sectors that are free. */
    private record TrackBits(BamPart part, int sectors) implements Codec.OfBytes {

        @Override
        public String describe(Bytes field) {
            List<Extent> runs = new ArrayList<>();
            for (int sector = 0; sector < sectors; sector++) {
                if ((field.byteAt(sector / Byte.SIZE) >> part.bitOf(sector) & 1) != 0) {
                    new Extent(sector, 1).appendTo(runs);
                }
            }
            return runs.isEmpty()
                    ? "full"
                    : runs.stream()
                            .map(run -> run.start() + (run.length() > 1 ? "–" + (run.end() - 1) : ""))
                            .collect(Collectors.joining(", ", "free: ", ""));
        }
    }
}
