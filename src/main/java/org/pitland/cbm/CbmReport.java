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
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Report.Fact;
import org.pitland.volume.report.Summary;

/** What an image is, in figures. Those of a partitioned disk are the sums of its partitions. */
final class CbmReport {
    private CbmReport() {}

    static Summary summaryOf(CbmImage image) throws IOException {
        // Until it has a partition, all of a disk is free.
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
        BlockUsage census = new BlockUsage(image);
        List<Fact> facts = new ArrayList<>(List.of(
                new Fact("label", summary.label()),
                new Fact("format", shape.type().extension())));
        Optional<DosDirectory> home = image.defaultDirectory();
        if (home.isPresent()) {
            DosDisk disk = home.get().disk();
            Bytes header = home.get().headerBytes();
            facts.add(new Fact("id", home.get().id()));
            facts.add(new Fact(
                    "dostype", Petscii.display(disk.dos().header().dosType.get(header))));
            facts.add(new Fact("drive", disk.dos().drive()));
            if (shape.type() == ImageType.D64) {
                boolean extended = disk.bam().parts().size() > 1
                        && disk.bam().isMaintained(disk.bam().parts().get(1));
                facts.add(new Fact("bam", (extended ? BamExtension.of(header) : BamExtension.NONE).title()));
            }
            facts.add(new Fact("geos", Geos.isGeosDisk(header) ? "yes" : "no"));
        }
        List<DosFile> files = census.directories().stream()
                .flatMap(directory -> directory.files().stream())
                .toList();
        facts.addAll(List.of(
                new Fact("tracks", (long) shape.tracks()),
                new Fact("blocksize", (long) ChainBlock.SIZE),
                new Fact("blocks", (long) shape.blocks()),
                new Fact("usedblocks", (summary.capacity() - summary.free()) / ChainBlock.SIZE),
                new Fact("freeblocks", summary.free() / ChainBlock.SIZE),
                new Fact(
                        "numfiles",
                        files.stream().filter(file -> !file.isFolder()).count()),
                new Fact(
                        "numdirs",
                        (long) census.directories().size() + (image.table().isPresent() ? 1 : 0)),
                new Fact("errorbytes", shape.errorBytes() ? "yes" : "no")));
        if (shape.errorBytes()) {
            facts.add(new Fact(
                    "badblocks",
                    IntStream.range(0, shape.blocks())
                            .filter(block -> image.sectors().errorOf(block) != 0)
                            .count()));
        }
        image.table()
                .ifPresent(table -> facts.add(
                        new Fact("partitions", (long) table.partitions().size())));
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
