package org.pitland.udf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.udf.free.PartitionSpaceMap;
import org.pitland.udf.inspect.FileStructures;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.FileTree;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlocks;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.VolumeLayout;

/** Where the descriptors and blocks of a UDF volume lie. */
record UdfLayout(LogicalVolume volume, FileTree tree) implements VolumeLayout {
    @Override
    public Addressing addressing() {
        return Addressing.linear(volume.blockSize());
    }

    @Override
    public List<Structure> structures() {
        return new VolumeStructures(volume).all();
    }

    @Override
    public Structure structureOf(Entry entry) throws IOException {
        return new FileStructures(volume).of(tree, entry);
    }

    @Override
    public ByteRange placeOf(Entry entry) throws IOException {
        return new ByteRange(volume.offsetOf(tree.node(entry).icb().location()), volume.blockSize());
    }

    @Override
    public Optional<Structure> recognise(long offset) throws IOException {
        return new VolumeStructures(volume).recognise(offset / volume.blockSize());
    }

    @Override
    public List<SpaceMap> spaceMaps() throws IOException {
        return PartitionSpaceMap.of(volume);
    }

    @Override
    public List<ByteRange> labelRanges() {
        List<ByteRange> ranges = new ArrayList<>(volume.session().descriptorRanges());
        volume.integrity().descriptors().stream().map(volume.disc()::rangeOf).forEach(ranges::add);
        for (VolumeSetMember member : volume.otherMembers()) {
            member.session().descriptorRanges().forEach(range -> ranges.add(range.moved(member.origin())));
        }
        return ByteRange.union(ranges);
    }

    @Override
    public List<PartitionBlocks> partitions() {
        return volume.partitions().stream()
                .map(partition -> new PartitionBlocks(
                        partition.reference(),
                        partition.kind(),
                        offset -> partition.blockAt(offset / volume.blockSize()),
                        block -> volume.findOffset(partition.address(block))))
                .toList();
    }

    @Override
    public OptionalLong isoSession() {
        return OptionalLong.empty();
    }
}
