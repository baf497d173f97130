package org.pitland.iso9660.edit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.space.Extent;
import org.pitland.volume.edit.GapSearch;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.video.DvdPlacement;

/**
 * Gives the ISO 9660 side sectors for its own structures. On a bridge image they come from UDF's free space. The defaults
 * suit an allocator that only hands out new sectors.
 */
public interface SectorAllocator {
    /** The sorted runs of free sectors, with those past the image's end if it may grow. */
    List<Extent> freeRuns() throws IOException;

    /** Has {@link #freeRuns} offer the gaps within the image too, if the edit has started without a {@link GapSearch}. */
    default void searchGaps() throws IOException {}

    /** Further free sectors, before all data, which are used only if the others will not do. */
    default List<Extent> lastResort() throws IOException {
        return List.of();
    }

    /** Takes free sectors, all or none. If some turn out to hold data, they are no longer offered. */
    boolean tryTake(List<Extent> runs) throws IOException;

    /** Takes consecutive sectors, from the sector {@code from} on, and returns the number of the first. */
    default long take(long count, long from) throws IOException {
        throw new NoSpaceException(count * IsoDescriptor.SECTOR);
    }

    /** Gives back sectors that no structure needs any more. */
    default void release(ByteRange range) throws IOException {}

    /** Takes one particular sector among the volume descriptors. Returns false if something holds it that ISO 9660 cannot move. */
    default boolean claim(long sector) throws IOException {
        return false;
    }

    /** The first sector that can hold a file's data. */
    default long firstDataSector() throws IOException {
        return 0;
    }

    /** What moves the data of a file of the leading tree; empty if that file must stay where it is. */
    default Optional<DvdPlacement.Storage> storageOf(EntryPath file) throws IOException {
        return Optional.empty();
    }
}
