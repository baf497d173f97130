package org.pitland.iso9660.read;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeSet;
import org.pitland.disk.Disk;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.overlay.OverlaySlice;
import org.pitland.space.Extent;

/**
 * Finds the sessions of a disc in its image, which has no list of tracks. A session's addresses count from the start of
 * the disc, so its root directory lies where its descriptor says only if the session lies in its right place.
 */
public final class IsoSessions {
    /** The longest gap between two sessions is that after a DVD-R's first, of some 40,000 sectors. */
    private static final long LONGEST_GAP = 1 << 16;
    /** xorriso starts a file's first session here, and keeps a copy of the newest descriptors at the file's start. */
    private static final long XORRISO_START = 32;
    /** How far behind the descriptors a session's root directory is sought. */
    private static final long ROOT_DISTANCE = 8192;

    private static final int MOST_SESSIONS = 1024;
    private static final int SECTORS_A_READ = 256;

    private IsoSessions() {}

    /** The sector at which the newest session starts. */
    public static long newestStart(OverlayDevice device) throws IOException {
        // A hybrid is one session, and what follows it on a stick is slow to search.
        List<Long> starts =
                from(device, firstStart(device), !new Disk(device).partitions().isEmpty());
        return starts.get(starts.size() - 1);
    }

    /** The sessions before one, newest first. */
    public static List<IsoImage> before(IsoImage shown) throws IOException {
        OverlayDevice device = shown.device();
        List<IsoImage> earlier = new ArrayList<>();
        boolean copied = shown.start() == 0 && startsSession(device, XORRISO_START);
        for (long start : shown.start() == 0 && !copied
                ? List.<Long>of()
                : from(device, copied ? XORRISO_START : firstStart(device), false)) {
            IsoImage.read(device, start)
                    .filter(session ->
                            session.primary().rootSector() != shown.primary().rootSector())
                    .filter(session -> copied || session.start() < shown.start())
                    .ifPresent(session -> earlier.add(0, session));
        }
        return earlier;
    }

    /** Whether a later session follows this one, or another's descriptors stand for the image. */
    public static boolean isSuperseded(IsoImage session) throws IOException {
        OverlayDevice device = session.device();
        return next(device, session.start()).isPresent()
                || (startsSession(device, 0) && session.start() != newestStart(device));
    }

    private static long firstStart(OverlayDevice device) {
        return device instanceof OverlaySlice slice ? Math.max(0, -slice.origin()) / SECTOR : 0;
    }

    private static List<Long> from(Content device, long first, boolean alone) throws IOException {
        List<Long> starts = new ArrayList<>(List.of(first));
        for (OptionalLong start = alone ? OptionalLong.empty() : next(device, first);
                start.isPresent() && starts.size() < MOST_SESSIONS;
                start = next(device, start.getAsLong())) {
            starts.add(start.getAsLong());
        }
        return starts;
    }

    private static OptionalLong next(Content device, long start) throws IOException {
        Optional<Bytes> primary = primaryOf(device, start);
        if (primary.isEmpty()) {
            return OptionalLong.empty();
        }
        // Some writers count a later session's size from the disc's start, and others from its own.
        long size = IsoDescriptor.SINGLE_BYTE.spaceSize.get(primary.get());
        for (long end : new TreeSet<>(List.of(size, start + size)).tailSet(start, false)) {
            OptionalLong found = find(
                    device,
                    new Extent(end + IsoDescriptor.FIRST_SECTOR, LONGEST_GAP),
                    (sector, bytes) -> isPrimary(bytes) && startsSession(device, sector - IsoDescriptor.FIRST_SECTOR));
            if (found.isPresent()) {
                return OptionalLong.of(found.getAsLong() - IsoDescriptor.FIRST_SECTOR);
            }
        }
        return OptionalLong.empty();
    }

    /** For a session that was dumped alone, how many bytes of the disc came before it. */
    public static OptionalLong bytesMissingAtStart(Content device) throws IOException {
        Optional<Bytes> primary = primaryOf(device, 0);
        if (primary.isEmpty() || startsSession(device, 0)) {
            return OptionalLong.empty();
        }
        long root = rootOf(primary.get());
        OptionalLong found = find(
                device, new Extent(0, Math.min(root, ROOT_DISTANCE)), (sector, bytes) -> isDirectoryAt(bytes, root));
        return found.isEmpty() ? found : OptionalLong.of((root - found.getAsLong()) * SECTOR);
    }

    private static boolean startsSession(Content device, long start) throws IOException {
        long root = primaryOf(device, start).map(IsoSessions::rootOf).orElse(0L);
        return root > start && isDirectoryAt(Bytes.readAtMost(device, root * SECTOR, SECTOR), root);
    }

    private static boolean isDirectoryAt(Bytes sector, long location) {
        return DirectoryRecord.LOCATION.get(sector) == location && DirectoryRecord.isSelfOrParent(sector);
    }

    private static Optional<Bytes> primaryOf(Content device, long start) throws IOException {
        return Optional.of(Bytes.readAtMost(device, (start + IsoDescriptor.FIRST_SECTOR) * SECTOR, SECTOR))
                .filter(IsoSessions::isPrimary);
    }

    private static boolean isPrimary(Bytes sector) {
        return sector.length() == SECTOR
                && IsoDescriptor.TYPE.get(sector) == IsoDescriptor.PRIMARY
                && IsoDescriptor.IDENTIFIER.get(sector).equals(IsoDescriptor.STANDARD);
    }

    private static long rootOf(Bytes primary) {
        return DirectoryRecord.LOCATION.get(IsoDescriptor.SINGLE_BYTE.root.in(primary));
    }

    @FunctionalInterface
    private interface Wanted {
        boolean is(long sector, Bytes bytes) throws IOException;
    }

    private static OptionalLong find(Content device, Extent sectors, Wanted wanted) throws IOException {
        long end = Math.min(sectors.end(), device.size() / SECTOR);
        for (long first = sectors.start(); first < end; first += SECTORS_A_READ) {
            Bytes chunk = Bytes.read(device, first * SECTOR, (int) Math.min(SECTORS_A_READ, end - first) * SECTOR);
            for (int i = 0; i < chunk.length() / SECTOR; i++) {
                if (wanted.is(first + i, chunk.slice((long) i * SECTOR, SECTOR))) {
                    return OptionalLong.of(first + i);
                }
            }
        }
        return OptionalLong.empty();
    }
}
