package org.pitland.cbm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.descriptor.Petscii;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.ImageShape;
import org.pitland.cbm.drive.ImageType;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Report.Fact;
import org.pitland.volume.report.Summary;

/**
 * The figures that {@code info} prints for a Commodore image. Those of a partitioned image are summed over its
 * partitions.
 */
final class CbmReport {
    private CbmReport() {}

    static Summary summaryOf(CbmImage image) throws IOException {
        // A partitioned image that holds no disk yet is all free.
        int capacity = image.roots().isEmpty() ? image.shape().type().systemStart() : 0;
        int free = capacity;
        for (DosDirectory root : image.roots()) {
            capacity += root.disk().capacity();
            free += root.disk().blocksFree();
        }
        return new Summary(
                image.defaultDirectory().map(DosDirectory::label).orElse(""),
                "Commodore " + image.shape().type(),
                image.shape().type().extension(),
                ChainBlock.SIZE,
                Sectors.offsetOf(capacity),
                Sectors.offsetOf(free));
    }

    static Report of(CbmImage image) throws IOException {
        Summary summary = summaryOf(image);
        ImageShape shape = image.shape();
        BlockUsage usage = new BlockUsage(image);
        List<Fact> facts = new ArrayList<>(List.of(
                new Fact("label", summary.label()),
                new Fact("format", shape.type().extension())));
        Optional<DosDirectory> shown = image.defaultDirectory();
        if (shown.isPresent()) {
            DosDisk disk = shown.get().disk();
            Bytes header = shown.get().headerBytes();
            facts.add(new Fact("id", shown.get().id()));
            String dosType = disk.dos().header().dosType.get(header);
            facts.add(new Fact("dostype", Petscii.display(dosType)));
            facts.add(new Fact("drive", disk.dos().drive()));
            if (shape.type() == ImageType.D64) {
                boolean extended = disk.bam().parts().size() > 1
                        && disk.bam().isMaintained(disk.bam().parts().get(1));
                facts.add(new Fact("bam", (extended ? BamExtension.of(header) : BamExtension.NONE).title()));
            }
            facts.add(new Fact("geos", Geos.isGeosDisk(header) ? "yes" : "no"));
        }
        long files = usage.directories().stream()
                .flatMap(directory -> directory.files().stream())
                .filter(file -> !file.isFolder())
                .count();
        long folders = usage.directories().size() + (image.table().isPresent() ? 1L : 0L);
        facts.addAll(List.of(
                new Fact("tracks", (long) shape.tracks()),
                new Fact("blocksize", (long) ChainBlock.SIZE),
                new Fact("blocks", (long) shape.blocks()),
                new Fact("usedblocks", (summary.capacity() - summary.free()) / ChainBlock.SIZE),
                new Fact("freeblocks", summary.free() / ChainBlock.SIZE),
                new Fact("numfiles", files),
                new Fact("numdirs", folders),
                new Fact("errorbytes", shape.errorBytes() ? "yes" : "no")));
        if (shape.errorBytes()) {
            IntStream errors = IntStream.range(0, shape.blocks()).map(image.sectors()::errorOf);
            facts.add(new Fact("badblocks", errors.filter(code -> code != 0).count()));
        }
        if (image.table().isPresent()) {
            facts.add(new Fact("partitions", (long) image.partitions().size()));
        }
        return new Report(facts, regionsOf(image));
    }

    private static List<Report.Region> regionsOf(CbmImage image) throws IOException {
        List<Report.Region> regions = new ArrayList<>();
        if (image.table().isPresent()) {
            int area = image.table().get().areaStart();
            image.partitions()
                    .forEach(partition ->
                            regions.add(new Report.Region(partition.start(), partition.blocks(), "PARTITION")));
            regions.add(new Report.Region(area, (long) image.sectors().count() - area, "SYSTEM"));
            return regions;
        }
        DosDirectory root = image.roots().get(0);
        List<Integer> system = root.disk().systemBlocks();
        BiConsumer<List<Integer>, String> add = (blocks, type) -> ByteRange.union(Sectors.rangesOf(blocks))
                .forEach(range -> regions.add(
                        new Report.Region(Sectors.blockAt(range.start()), Sectors.blockAt(range.length()), type)));
        add.accept(system.subList(0, 1), "HEADER");
        add.accept(system.subList(1, system.size()), "BAM");
        add.accept(root.blocks(), "DIRECTORY");
        regions.sort(Comparator.comparingLong(Report.Region::start));
        return regions;
    }
}
