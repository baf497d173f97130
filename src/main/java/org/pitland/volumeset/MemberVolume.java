package org.pitland.volumeset;

import java.util.List;
import java.util.OptionalLong;
import org.pitland.io.Segment;
import org.pitland.volume.Volume;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.structure.PartitionBlocks;
import org.pitland.volume.structure.Structure;

/**
 * One member of a standalone set, at its place on the set's device. An entry's ID in the set holds the member's number
 * above the member's own ID.
 */
record MemberVolume(int number, Volume volume, Segment segment) {
    /** A member's own IDs fit into this many bits. */
    private static final int ID_BITS = 48;

    long origin() {
        return segment.range().start();
    }

    String title() {
        return "Member " + number;
    }

    /** A member's entry, with its ID in the set. */
    Entry inSet(Entry own) {
        return withId(own, (long) number << ID_BITS | own.id());
    }

    static int numberOf(Entry entry) {
        return (int) (entry.id() >>> ID_BITS);
    }

    /** An entry of the set, with the ID that its member knows it by. */
    static Entry own(Entry entry) {
        return withId(entry, entry.id() & ((1L << ID_BITS) - 1));
    }

    private static Entry withId(Entry entry, long id) {
        return new Entry(entry.path(), entry.kind(), entry.size(), entry.attributes(), id, entry.links());
    }

    List<Finding> inSet(List<Finding> findings) {
        return findings.stream()
                .map(finding -> finding.moved(origin(), "member " + number + ": "))
                .toList();
    }

    Structure structure() {
        return new Structure(null, title())
                .withDetail(segment.name())
                .withChildren(self -> volume.layout().structures().stream()
                        .map(node -> node.moved(self, origin()))
                        .toList());
    }

    /** The member's first partition, with the offsets of the set's device. */
    PartitionBlocks blocks() {
        PartitionBlocks own = volume.layout().partitions().get(0);
        return new PartitionBlocks(
                number - 1,
                title(),
                offset -> segment.range().contains(offset)
                        ? own.blockAt().apply(offset - origin())
                        : OptionalLong.empty(),
                block -> own.offsetOf().apply(block).stream()
                        .map(offset -> offset + origin())
                        .findFirst());
    }
}
