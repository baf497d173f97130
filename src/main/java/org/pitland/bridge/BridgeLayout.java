package org.pitland.bridge;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlocks;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.VolumeLayout;

/**
 * The descriptors of both sides of a bridge. Entries come from the side that is shown, and space is always UDF's.
 *
 * @param other the side that is not shown
 */
record BridgeLayout(VolumeLayout shown, VolumeLayout other, VolumeLayout udf) implements VolumeLayout {
    @Override
    public Addressing addressing() {
        return udf.addressing();
    }

    /** The structures of the side that is shown come first, so that its file is named as the owner of shared data. */
    @Override
    public List<Structure> structures() throws IOException {
        return Stream.concat(shown.structures().stream(), other.structures().stream())
                .toList();
    }

    @Override
    public Structure structureOf(Entry entry) throws IOException {
        return shown.structureOf(entry);
    }

    @Override
    public ByteRange placeOf(Entry entry) throws IOException {
        return shown.placeOf(entry);
    }

    @Override
    public Optional<Structure> recognise(long offset) throws IOException {
        return udf.recognise(offset);
    }

    @Override
    public List<SpaceMap> spaceMaps() throws IOException {
        return udf.spaceMaps();
    }

    @Override
    public List<ByteRange> labelRanges() throws IOException {
        return udf.labelRanges();
    }

    @Override
    public List<PartitionBlocks> partitions() {
        return udf.partitions();
    }

    @Override
    public OptionalLong isoSession() {
        return shown.isoSession().isPresent() ? shown.isoSession() : other.isoSession();
    }
}
