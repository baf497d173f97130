package org.pitland.volume.video;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.ExtentContent;
import org.pitland.io.RefusedException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.entry.EntryPath;

/**
 * Keeps a DVD's files where its IFO files expect them, through one edit of any format.
 *
 * <p>The editor stores files wherever it likes, and reports each change of a name. If VIDEO_TS has gained a name, {@link
 * #settle} then moves the files that are out of place. That costs nothing for a new file, whose data is not written
 * before the save. If a place is taken by something else, the whole video moves. Taking files away moves nothing.
 */
public final class DvdPlacement {
    /** How a format moves a file's data. Sectors count from the start of the image. */
    public interface Storage {
        /** Frees a file's sectors. {@link #store} will follow. */
        void vacate(EntryPath file) throws IOException;

        /**
         * Takes particular sectors, all or none.
         *
         * @param overUnnamed whether sectors will do that hold data which no file names
         */
        boolean tryTake(List<Extent> sectors, boolean overUnnamed) throws IOException;

        /** Takes sectors that lie at these distances from some sector, and returns that sector. */
        long takeAnywhere(List<Extent> places) throws IOException;

        /** Makes content in sectors that have been taken a file's data. */
        void store(EntryPath file, Content content, Extent sectors) throws IOException;
    }

    private final EditedTree tree;
    private final OverlayDevice device;
    private final Storage storage;

    /** The content of the files that this edit has made in VIDEO_TS. */
    private final Map<EntryPath, Content> created = new HashMap<>();

    /** Where the files lay that this edit has taken out of VIDEO_TS. */
    private final Map<EntryPath, Extent> removed = new HashMap<>();

    private boolean gainedName;
    private boolean repairing;

    /** The last file that was replaced in place, on a DVD that was in order until then. */
    private @Nullable EntryPath overwritten;

    public DvdPlacement(EditedTree tree, OverlayDevice device, Storage storage) {
        this.tree = tree;
        this.device = device;
        this.storage = storage;
    }

    public void noteCreated(EntryPath file, Content content) {
        if (DvdVideo.isFolder(file.parent())) {
            created.put(file, content);
            gainedName = true;
        }
    }

    /** Notes the target of a move, or a new hard link. */
    public void noteNamed(EntryPath path) {
        gainedName |= DvdVideo.isFolder(path) || DvdVideo.isFolder(path.parent());
    }

    /** Call this before an entry is deleted or moved away. */
    public void noteRemoving(EntryPath path) throws IOException {
        if (DvdVideo.isFolder(path)) {
            created.clear();
        } else if (DvdVideo.isFolder(path.parent()) && created.remove(path) == null) {
            for (ByteRange range : tree.dataRanges(path)) {
                removed.putIfAbsent(
                        path,
                        new Extent(range.start() / DvdVideo.SECTOR, Extent.blocksFor(range.length(), DvdVideo.SECTOR)));
            }
        }
    }

    /** Call this before a file is replaced in place. Nothing may move for that, so it is refused if something would have to. */
    public void noteOverwriting(EntryPath file) throws IOException {
        created.remove(file);
        if (DvdVideo.isFolder(file.parent())
                && readIfFitting()
                        .filter(folder -> folder.misplaced().isEmpty())
                        .isPresent()) {
            overwritten = file;
        }
    }

    /** Has {@link #settle} move files that were out of place before the edit, even over their own stale copies. */
    public void repair() {
        gainedName = true;
        repairing = true;
    }

    private Optional<DvdFolder> readIfFitting() throws IOException {
        try {
            return Optional.of(DvdFolder.read(tree, device));
        } catch (RefusedException unfit) {
            return Optional.empty();
        }
    }

    /**
     * The sectors that should stay free for a file which is about to be made: those of the whole video, or failing that
     * those of the file that it replaces. Anything else that is put there may force the video to move.
     */
    public List<Extent> sectorsToSpare(EntryPath file) throws IOException {
        Optional<Extent> video = readIfFitting().map(folder -> new Extent(folder.origin(), folder.length()));
        return Stream.concat(video.stream(), Stream.ofNullable(removed.get(file)))
                .toList();
    }

    /**
     * Moves the files that are out of place. Call it when all names have been changed.
     *
     * @return the new range of each file that has moved, by the byte at which the file started
     * @throws RefusedException if no placing suits the IFO files
     */
    public Map<Long, ByteRange> settle() throws IOException {
        EntryPath inPlace = overwritten;
        boolean mayMove = gainedName;
        overwritten = null;
        gainedName = false;
        if (!mayMove && inPlace == null) {
            return Map.of();
        }
        DvdFolder folder = DvdFolder.read(tree, device);
        if (folder.misplaced().isEmpty()) {
            return Map.of();
        }
        if (inPlace != null && !mayMove) {
            throw inPlace.refusal("the IFO files would then expect "
                    + folder.misplaced().get(0).path().name() + " at another sector; replace it, but not in place");
        }
        checkUnshared(folder);
        Content before = device.snapshot();
        Optional<Long> kept =
                folder.originOf(file -> !created.containsKey(file.path())).or(() -> formerOrigin(folder));
        List<DvdFolder.Member> moving = kept.map(folder::misplacedFrom).orElse(List.of());
        for (DvdFolder.Member file : moving) {
            storage.vacate(file.path());
        }
        long origin = kept.orElse(-1L);
        if (origin < 0 || !storage.tryTake(sectorsOf(moving, origin), repairing)) {
            for (DvdFolder.Member file : folder.files()) {
                if (!moving.contains(file)) {
                    storage.vacate(file.path());
                }
            }
            moving = folder.files();
            origin = storage.takeAnywhere(sectorsOf(moving, 0));
        }
        Map<Long, ByteRange> moves = new HashMap<>();
        for (DvdFolder.Member file : moving) {
            Content content = created.getOrDefault(file.path(), new ExtentContent(before, file.ranges()));
            Extent sectors = file.sectorsFrom(origin);
            storage.store(file.path(), content, sectors);
            moves.put(file.start(), new ByteRange(sectors.start() * DvdVideo.SECTOR, content.size()));
        }
        return moves;
    }

    /** The origin that puts the first file where the file lay that it replaces. */
    private Optional<Long> formerOrigin(DvdFolder folder) {
        DvdFolder.Member first = folder.files().get(0);
        return Optional.ofNullable(removed.get(first.path()))
                .map(sectors -> sectors.start() - first.place().start());
    }

    private static List<Extent> sectorsOf(List<DvdFolder.Member> files, long origin) {
        return files.stream().map(file -> file.sectorsFrom(origin)).toList();
    }

    private static void checkUnshared(DvdFolder folder) throws FileSystemException {
        Map<Long, EntryPath> byStart = new HashMap<>();
        for (DvdFolder.Member file : folder.files()) {
            EntryPath other = byStart.put(file.start(), file.path());
            if (other != null) {
                throw file.path()
                        .refusal("it shares its data with " + other.name()
                                + ", but the IFO files expect each file at a sector of its own; add a copy instead");
            }
        }
    }
}
