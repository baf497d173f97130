package org.pitland.udf.inspect;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pitland.block.ByteRange;
import org.pitland.disk.Disk;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.free.Vacancy;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.DamageException;
import org.pitland.volume.Neighbours;
import org.pitland.volume.Structure;
import org.pitland.volume.StructureIndex;
import org.pitland.volume.Use;

/** What a volume's structures and files take, found by walking its descriptor tree once. */
public final class Occupation implements Vacancy.Occupation {
    private final LogicalVolume volume;
    private final StructureIndex index;

    public Occupation(LogicalVolume volume, List<Structure> top) {
        this.volume = volume;
        index = new StructureIndex(top);
    }

    /** A volume's free space, with that of the other file systems on its image kept out. */
    public static Vacancy vacancyOf(LogicalVolume volume, Neighbours.Finder finder) throws IOException {
        Disc disc = volume.disc();
        Neighbours neighbours = hasHfs(volume)
                ? Neighbours.filling(disc.device().size())
                : finder.on(disc.device(), disc.offsetOf(volume.session().start()));
        return new Vacancy(volume, new Occupation(volume, new VolumeStructures(volume).all()), neighbours);
    }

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
        return index.ownersIn(range).stream()
                                .filter(owner -> owner.use() != Use.RESERVED)
                                .count()
                        > 1
                || index.isReachedTwice(range.start());
    }
}
