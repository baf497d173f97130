package org.pitland.udf.inspect;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/** The blocks that a volume's structures and files own, found by one walk of its descriptor tree when first needed. */
public final class UsedSpace implements FreeSpaceMap.BlockOwners {
    private final LogicalVolume volume;
    private final StructureIndex index;

    public UsedSpace(LogicalVolume volume, List<Structure> top) {
        this.volume = volume;
        index = new StructureIndex(top);
    }

    /** A volume's free space, in which the blocks of other file systems on the same image count as used. */
    public static FreeSpaceMap freeSpaceOf(LogicalVolume volume, ForeignExtents.Finder finder) throws IOException {
        Disc disc = volume.disc();
        ForeignExtents foreignExtents = hasHfs(volume)
                ? ForeignExtents.filling(disc.device().size())
                : finder.on(disc.device(), disc.offsetOf(volume.session().start()));
        return new FreeSpaceMap(volume, new UsedSpace(volume, new VolumeStructures(volume).all()), foreignExtents);
    }

    /**
     * Whether a mastered image also has an HFS side. Pitland cannot read HFS, so no block of such an image counts as
     * free.
     */
    public static boolean hasHfs(LogicalVolume volume) throws IOException {
        return volume.isMastered() && new Disk(volume.disc().device()).hasHfs();
    }

    @Override
    public List<ByteRange> ranges(boolean reserved) throws IOException {
        index.advance(Integer.MAX_VALUE);
        Optional<String> damage =
                index.firstUnreadable().or(() -> volume.disc().findings().firstError());
        if (damage.isPresent()) {
            throw new DamageException("damage hides which blocks are in use: " + damage.get());
        }
        return index.ownedRanges(reserved);
    }

    @Override
    public boolean isShared(ByteRange range) {
        Stream<Structure> owners = index.ownersIn(range).stream().filter(owner -> owner.use() != BlockUse.RESERVED);
        return owners.count() > 1 || index.isReachedTwice(range.start());
    }
}
