package org.pitland.udf.inspect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiConsumer;
import org.pitland.disk.MasterBootRecord;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.PrimaryVolumeDescriptor;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.Session;
import org.pitland.udf.partition.FileCounts;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.udf.tree.VolumeLabels;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Report.Fact;
import org.pitland.volume.report.Report.Region;

/** A volume's facts and regions, with the keys, values and order of udfinfo(1). */
public final class UdfReport {
    private final LogicalVolume volume;
    private final Session session;
    private final Bytes fileSet;
    private final List<Fact> facts = new ArrayList<>();

    private UdfReport(LogicalVolume volume, Bytes fileSet) {
        this.volume = volume;
        this.fileSet = fileSet;
        session = volume.session();
    }

    public static Report of(LogicalVolume volume, Bytes fileSet, long freeBlocks) throws IOException {
        UdfReport report = new UdfReport(volume, fileSet);
        List<Region> regions = report.regions();
        report.addIdentifiers();
        report.addSizes(freeBlocks, regions);
        report.addState();
        return new Report(report.facts, regions);
    }

    private void add(String key, Object value) {
        facts.add(new Fact(key, value));
    }

    private void addIdentifiers() {
        Bytes primary = session.primaryVolume().map(SectorDescriptor::bytes).orElse(Bytes.zeroed(0));
        VolumeLabels names = VolumeLabels.of(volume, fileSet);
        add("label", names.lvid());
        add("uuid", names.volumeSet().uuid());
        add("lvid", names.lvid());
        add("vid", names.vid());
        add("vsid", names.volumeSet().name());
        add("fsid", names.fsid());
        add("fullvsid", names.fullvsid());
        add("owner", names.owner());
        add("organization", names.organization());
        add("contact", names.contact());
        add("appid", EntityId.IDENTIFIER.get(PrimaryVolumeDescriptor.APPLICATION.in(primary)));
        add("impid", EntityId.IDENTIFIER.get(PrimaryVolumeDescriptor.IMPLEMENTATION.in(primary)));
        add("winserialnum", windowsSerialNumber());
    }

    /**
     * The serial number that Windows shows. Each of its four bytes is the sum of every fourth byte of the file set
     * descriptor.
     */
    private String windowsSerialNumber() {
        byte[] sums = new byte[Integer.BYTES];
        for (int i = 0; i < FileSetDescriptor.LAYOUT.size(); i++) {
            sums[sums.length - 1 - i % sums.length] += (byte) fileSet.byteAt(i);
        }
        return "0x" + HexFormat.of().formatHex(sums);
    }

    private void addSizes(long freeBlocks, List<Region> regions) {
        long sectors = session.disc().sectors();
        long end = regions.stream()
                .mapToLong(region -> region.start() + region.blocks())
                .max()
                .orElse(0);
        FileCounts counts = volume.counts().orElse(new FileCounts(0, 0));
        add("blocksize", (long) volume.blockSize());
        add("blocks", sectors);
        add(
                "usedblocks",
                volume.dataPartitions().stream().mapToLong(Partition::length).sum() - freeBlocks);
        add("freeblocks", freeBlocks);
        add("behindblocks", Math.max(0, sectors - end));
        add("numfiles", counts.files());
        add("numdirs", counts.folders());
    }

    private void addState() {
        add("udfrev", volume.revisionToRead().toString());
        add("udfwriterev", volume.revisionToWrite().toString());
        if (session.start() > 0) {
            add("startblock", session.start());
        }
        if (session.last() != session.disc().last()) {
            add("lastblock", session.last());
        }
        volume.vat().ifPresent(vat -> add("vatblock", volume.dataPartition().sectorOf(vat.block())));
        String notClosed = volume.integrity().current().isPresent() ? "opened" : "unknown";
        add("integrity", volume.isClosed() ? "closed" : notClosed);
        add("accesstype", volume.dataPartition().accessType().displayName());
        int flags = FileSetSequence.protectionFlags(volume, fileSet);
        add("softwriteprotect", flags != 0 ? "yes" : "no");
        add("hardwriteprotect", (flags & EntityId.HARD_PROTECT) != 0 ? "yes" : "no");
    }

    private List<Region> regions() throws IOException {
        List<Region> regions = new ArrayList<>();
        BiConsumer<String, Extent> add =
                (type, extent) -> regions.add(new Region(extent.start(), extent.length(), type));
        Disc disc = session.disc();
        ByteRange recognition = session.recognition().range();
        add.accept("VRS", new Extent(recognition.start() / disc.blockSize(), recognition.length() / disc.blockSize()));
        session.anchors().stream()
                .filter(session::isAtStandardSector)
                .forEach(anchor -> add.accept("ANCHOR", new Extent(anchor.sector(), 1)));
        session.main().extents().forEach(extent -> add.accept("MVDS", extent));
        if (!session.reserve().descriptors().isEmpty()) {
            session.reserve().extents().forEach(extent -> add.accept("RVDS", extent));
        }
        volume.integrity().descriptors().stream()
                .filter(descriptor -> descriptor.type() == DescriptorType.INTEGRITY)
                .forEach(descriptor -> add.accept("LVID", disc.sectorsOf(descriptor)));
        if (MasterBootRecord.MARK.get(disc.read(0)) == MasterBootRecord.SIGNATURE) {
            add.accept("MBR", new Extent(0, 1));
        }
        for (Partition partition : volume.partitions()) {
            if (partition instanceof PhysicalPartition physical) {
                add.accept("PSPACE", physical.sectors());
                physical.sparing().tables().forEach(table -> add.accept("STABLE", disc.sectorsOf(table)));
                physical.sparing().area().forEach(extent -> add.accept("SSPACE", extent));
            }
        }
        regions.removeIf(region -> region.blocks() == 0);
        regions.sort(Comparator.comparingLong(Region::start));
        return regions;
    }
}
