package org.pitland.udf.partition;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.disc.UdfProblem;

/**
 * A metadata partition (UDF 2.2.13): it holds the entries and directories, and its blocks are the content of the
 * metadata file. A mirror file either points to the same blocks or duplicates them.
 */
public final class MetadataPartition extends Partition {
    private final PhysicalPartition underlying;
    private final Bytes map;
    private List<MetadataFile> files;

    private MetadataPartition(int reference, PhysicalPartition underlying, Bytes map, List<MetadataFile> files) {
        super(underlying.disc(), reference);
        this.underlying = underlying;
        this.map = map;
        this.files = files;
    }

    static MetadataPartition read(int reference, PhysicalPartition underlying, Bytes map) throws IOException {
        long mainBlock = PartitionMap.METADATA_FILE.get(map);
        long mirrorBlock = PartitionMap.MIRROR_FILE.get(map);
        Optional<MetadataFile> main = MetadataFile.read(underlying, mainBlock, FileType.METADATA);
        if (main.isEmpty()) {
            String message = "the metadata file's entry is damaged; the mirror is used";
            underlying.disc().report(UdfProblem.METADATA_DAMAGED, underlying.sectorOf(mainBlock), message);
        }
        Optional<MetadataFile> mirror = MetadataFile.read(underlying, mirrorBlock, FileType.METADATA_MIRROR);
        if (mirror.isEmpty()) {
            String message = "the metadata mirror's entry is missing or damaged";
            underlying.disc().report(UdfProblem.MIRROR_DAMAGED, underlying.sectorOf(mirrorBlock), message);
        }
        List<MetadataFile> files = Stream.concat(main.stream(), mirror.stream()).toList();
        if (files.isEmpty()) {
            throw new DamageException("neither the metadata file nor its mirror can be read");
        }
        return new MetadataPartition(reference, underlying, map, files);
    }

    /** The partition map. */
    public Bytes map() {
        return map;
    }

    /** The metadata file and then its mirror. If either is damaged, the list has only the other. */
    public List<MetadataFile> files() {
        return files;
    }

    /** Switches to the files as an edit has enlarged them. */
    public void replaceFiles(List<MetadataFile> grown) {
        files = grown;
    }

    public boolean isDuplicated() {
        return (PartitionMap.DUPLICATED.get(map) & 1) != 0;
    }

    /** The metadata file's extents start at multiples of this many blocks. */
    public long alignment() {
        return Math.max(1, PartitionMap.ALIGNMENT_UNIT.get(map));
    }

    /** The entry of the metadata bitmap file; empty on a read-only volume, which has none. */
    public Optional<BlockAddress> bitmapFile() {
        long block = PartitionMap.BITMAP_FILE.get(map);
        return block == PartitionMap.BITMAP_FILE.maximum() ? Optional.empty() : Optional.of(underlying.address(block));
    }

    /** This partition as read from the mirror; empty unless the mirror is readable and has blocks of its own. */
    public Optional<MetadataPartition> duplicate() {
        return isDuplicated() && files.size() > 1
                ? Optional.of(new MetadataPartition(reference(), underlying, map, files.subList(1, 2)))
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
        return underlying;
    }

    @Override
    public List<Extent> mappedBlocks() {
        return files.get(0).mappedBlocks();
    }

    @Override
    Extent map(long block, long count) throws DamageException {
        Extent run = files.get(0).map(block, count);
        return underlying.sectorsOf(underlying.address(run.start()), run.length());
    }

    @Override
    public OptionalLong blockAt(long sector) {
        long underlyingBlock = underlying.blockAt(sector).orElse(-1);
        return files.stream()
                .flatMapToLong(file -> file.blockAt(underlyingBlock).stream())
                .findFirst();
    }
}
