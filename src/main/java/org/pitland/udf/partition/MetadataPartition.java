package org.pitland.udf.partition;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.disc.UdfProblem;

/** Entries and directories gathered in one file, which a mirror may duplicate (UDF 2.2.13). */
public final class MetadataPartition extends Partition {
    private final PhysicalPartition carrier;
    private final Bytes map;
    private List<MetadataFile> files;

    private MetadataPartition(int reference, PhysicalPartition carrier, Bytes map, List<MetadataFile> files) {
        super(carrier.disc(), reference);
        this.carrier = carrier;
        this.map = map;
        this.files = files;
    }

    static MetadataPartition read(int reference, PhysicalPartition carrier, Bytes map) throws IOException {
        List<MetadataFile> files = new ArrayList<>();
        long main = PartitionMap.METADATA_FILE.get(map);
        long mirror = PartitionMap.MIRROR_FILE.get(map);
        long start = carrier.sectors().start();
        MetadataFile.read(carrier, main, FileType.METADATA)
                .ifPresentOrElse(
                        files::add,
                        () -> carrier.disc()
                                .report(
                                        UdfProblem.METADATA_DAMAGED,
                                        start + main,
                                        "the metadata file's entry is damaged; the mirror is used"));
        MetadataFile.read(carrier, mirror, FileType.METADATA_MIRROR)
                .ifPresentOrElse(
                        files::add,
                        () -> carrier.disc()
                                .report(
                                        UdfProblem.MIRROR_DAMAGED,
                                        start + mirror,
                                        "the metadata mirror's entry is missing or damaged"));
        if (files.isEmpty()) {
            throw new DamageException("neither the metadata file nor its mirror can be read");
        }
        return new MetadataPartition(reference, carrier, map, files);
    }

    /** The partition map. */
    public Bytes map() {
        return map;
    }

    /** The main file and the mirror, less one that is damaged. */
    public List<MetadataFile> files() {
        return files;
    }

    /** Takes in the files after they have grown. */
    public void replaceFiles(List<MetadataFile> grown) {
        files = grown;
    }

    public boolean isDuplicated() {
        return (PartitionMap.DUPLICATED.get(map) & 1) != 0;
    }

    /** The entry of the file that holds this partition's bitmap, which read-only volumes do without. */
    public Optional<BlockAddress> bitmapFile() {
        long block = PartitionMap.BITMAP_FILE.get(map);
        return block == PartitionMap.BITMAP_FILE.maximum() ? Optional.empty() : Optional.of(carrier.address(block));
    }

    /** This partition through the mirror, if that has blocks of its own. */
    public Optional<MetadataPartition> duplicate() {
        return isDuplicated() && files.size() > 1
                ? Optional.of(new MetadataPartition(reference(), carrier, map, files.subList(1, 2)))
                : Optional.empty();
    }

    @Override
    public String kind() {
        return "metadata";
    }

    @Override
    public long length() {
        return files.get(0).length();
    }

    @Override
    public PhysicalPartition underlying() {
        return carrier;
    }

    @Override
    public List<Extent> mappedBlocks() {
        return files.get(0).mappedBlocks();
    }

    @Override
    Extent map(long block, long count) throws DamageException {
        Extent run = files.get(0).map(block, count);
        return carrier.sectorsOf(carrier.address(run.start()), run.length());
    }

    @Override
    public OptionalLong blockAt(long sector) {
        long carrierBlock = carrier.blockAt(sector).orElse(-1);
        return files.stream()
                .flatMapToLong(file -> file.blockAt(carrierBlock).stream())
                .findFirst();
    }
}
