package org.pitland.volumeset;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlocks;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.VolumeLayout;

/** The layouts of all members, each moved to its place on the set's device. A member counts as one partition. */
record StandaloneLayout(Collection<MemberVolume> members, MergedTree tree, Addressing addressing)
        implements VolumeLayout {
    @Override
    public List<Structure> structures() {
        return members.stream().map(MemberVolume::structure).toList();
    }

    @Override
    public Structure structureOf(Entry entry) throws IOException {
        MemberVolume member = tree.memberOf(entry);
        Structure node = member.structure();
        for (Structure own :
                member.volume().layout().structureOf(MemberVolume.own(entry)).lineage()) {
            node = own.moved(node, member.origin());
        }
        return node;
    }

    @Override
    public ByteRange placeOf(Entry entry) throws IOException {
        return tree.memberOf(entry)
                .volume()
                .layout()
                .placeOf(MemberVolume.own(entry))
                .moved(tree.memberOf(entry).origin());
    }

    @Override
    public List<SpaceMap> spaceMaps() throws IOException {
        List<SpaceMap> maps = new ArrayList<>();
        for (MemberVolume member : members) {
            member.volume().layout().spaceMaps().forEach(own -> maps.add(new MemberSpaceMap(member, own)));
        }
        return maps;
    }

    @Override
    public List<ByteRange> labelRanges() throws IOException {
        List<ByteRange> ranges = new ArrayList<>();
        for (MemberVolume member : members) {
            member.volume().layout().labelRanges().forEach(range -> ranges.add(range.moved(member.origin())));
        }
        return ByteRange.union(ranges);
    }

    @Override
    public Optional<Structure> recognise(long offset) {
        return Optional.empty();
    }

    @Override
    public List<PartitionBlocks> partitions() {
        return members.stream().map(MemberVolume::blocks).toList();
    }

    @Override
    public OptionalLong isoSession() {
        return OptionalLong.empty();
    }
}
