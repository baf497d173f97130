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
import org.pitland.layout.FieldEditor;
import org.pitland.layout.Layout;
import org.pitland.space.Extent;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;

/** The header and the BAM in the descriptor tree. The layouts of the tracks' entries follow from the {@link BamPart}s. */
final class BamStructures {
    private final DosDisk disk;
    private final DosStructureFactory nodes;

    BamStructures(DosDisk disk) {
        this.disk = disk;
        nodes = DosStructureFactory.on(disk);
    }

    /** The header of a disk or of a native subdirectory. */
    Structure header(@Nullable Structure parent, DosDirectory directory) throws IOException {
        Structure header = nodes.owning(parent, disk.dos().header().layout, directory.header(), BlockUse.VOLUME)
                .withDetail(directory.label());
        long mark = Sectors.offsetOf(directory.header()) + Geos.MARK_OFFSET;
        return Geos.isGeosDisk(directory.headerBytes())
                ? header.withChildren(self -> List.of(nodes.at(self, Geos.MARK, mark)))
                : header;
    }

    Structure bam(@Nullable Structure parent) {
        List<Integer> own = disk.systemBlocks().subList(1, disk.systemBlocks().size());
        return new Structure(parent, "BAM")
                .withBlocks(BlockUse.SPACE, Sectors.rangesOf(own))
                .withChildren(self -> {
                    List<Structure> children = new ArrayList<>();
                    for (BamPart part : disk.bam().parts()) {
                        long block = Sectors.offsetOf(disk.blockOf(part.bits().block()));
                        BamLayouts.headerOf(disk.dos(), part)
                                .ifPresent(head -> children.add(nodes.at(self, head, block)));
                        boolean together = part.counts()
                                .filter(counts -> counts.stride() == part.bits().stride())
                                .isPresent();
                        if (!together && part.counts().isPresent()) {
                            children.add(entries(self, part, true, false));
                        }
                        children.add(entries(self, part, together, true));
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
                layout.value(
                        layout.size(),
                        part.width(),
                        "Track " + track + ", Bits",
                        "",
                        new TrackBits(part, disk.region().geometry().sectorsOn(track)));
            }
        }
        long offset = disk.bam().offsetOf(part, counts ? part.counts().orElseThrow() : part.bits(), part.firstTrack());
        return nodes.at(parent, layout, offset).withDetail("tracks " + part.firstTrack() + " to " + part.lastTrack());
    }

    /** Blocks that are kept from files: by formatting, for booting, or because no BAM has them. */
    Optional<Structure> setAside(@Nullable Structure parent) throws IOException {
        List<Integer> blocks = new ArrayList<>();
        for (int block = disk.start(); block < disk.end(); block++) {
            if (!disk.bam().isFree(block)
                    && !disk.systemBlocks().contains(block)
                    && (disk.isReserved(block)
                            || disk.isBootBlock(block)
                            || !disk.bam().isMaintainedFor(block))) {
                blocks.add(block);
            }
        }
        return blocks.isEmpty()
                ? Optional.empty()
                : Optional.of(new Structure(parent, "Set Aside")
                        .withDetail(CbmStructures.count(blocks.size()))
                        .withBlocks(BlockUse.RESERVED, Sectors.rangesOf(blocks)));
    }

    /** Typed as bytes, and shown as the sectors that are free. */
    private record TrackBits(BamPart part, int sectors) implements Codec<Bytes> {
        @Override
        public Bytes read(Bytes field) {
            return field;
        }

        @Override
        public void write(Bytes field, Bytes value) {
            OPAQUE.write(field, value);
        }

        @Override
        public FieldEditor.Kind kind() {
            return OPAQUE.kind();
        }

        @Override
        public Bytes parse(String text, int size) {
            return OPAQUE.parse(text, size);
        }

        @Override
        public String typed(Bytes field) {
            return OPAQUE.typed(field);
        }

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
