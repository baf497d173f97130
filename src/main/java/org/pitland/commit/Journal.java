package org.pitland.commit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.pitland.commit.CommitRules.BusyMark;
import org.pitland.host.FileStamp;
import org.pitland.host.HostFile;
import org.pitland.host.HostFolder;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DiskFullException;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;

/**
 * The file beside an image that holds the old and the new bytes of everything that a save overwrites. Its format is in
 * docs/dev/journal.md.
 *
 * <p>While the file exists the save is not committed, and opening the image rolls it back. Three things make that safe:
 *
 * <ul>
 * <li>The file ends with a checksum and is synced before the image is touched. A journal that fails its checksum was
 *     never finished, so nothing was overwritten.
 * <li>A journal is applied only to its own image. Checksums of ranges that the save leaves alone identify
 *     the image, and each overwritten byte must have its old or its new value.
 * <li>Rolling forward and rolling back both write the busy marks, which are bytes that flag the volume as
 *     inconsistent. Then come the overwritten ranges, and then the final bytes of the marks, with a sync after
 *     each. Either can be interrupted and repeated.
 * </ul>
 */
public final class Journal {
    private static final byte[] MAGIC = "PITLANDJ".getBytes(US_ASCII);
    static final String SUFFIX = ".pitland-journal";
    private static final int VERSION = 1;
    private static final int HEADER = MAGIC.length + Integer.BYTES;
    private static final int RECORD_HEADER = 1 + 2 * Long.BYTES;
    private static final int UNCHANGED = 0;
    private static final int OVERWRITE = 1;
    private static final int MARK = 2;
    private static final int PAGE = 4096;
    private static final long CHECKSUMMED_HEAD = 1 << 20;
    private static final long CHECKSUMMED_TAIL = 1 << 16;

    /** The ranges that a save overwrites, the ranges that it writes into unused space, and its busy marks. */
    record Plan(List<ByteRange> overwritten, List<ByteRange> fresh, List<BusyMark> marks) {}

    /** A range of the image. Its old, new and busy bytes follow each other in the journal, from {@code position} on. */
    private record StoredRange(ByteRange range, long position) {
        static final int OLD = 0;
        static final int NEW = 1;
        static final int BUSY = 2;

        long positionOf(int state) {
            return position + state * range.length();
        }
    }

    /** A range that the save leaves alone, whose checksum therefore identifies the image. */
    private record UnchangedRange(ByteRange range, int checksum) {}

    private final Content file;
    private final long oldSize;
    private final long newSize;
    private final List<UnchangedRange> unchanged = new ArrayList<>();
    private final List<StoredRange> overwrites = new ArrayList<>();
    private final List<StoredRange> marks = new ArrayList<>();

    /** The journal of an image or a volume set. For a device it is only the name that a new journal takes if it is free. */
    public static Path pathFor(Path image) {
        if (Files.isDirectory(image)) {
            return image.resolve(SUFFIX);
        }
        String name = HostFolder.shortened(image, 200) + SUFFIX;
        return Files.exists(image) && !Files.isRegularFile(image)
                ? DeviceJournals.folder().resolve(name)
                : image.resolveSibling(name);
    }

    static void write(Path path, Content image, Content edited, Plan plan) throws IOException {
        List<ByteRange> marked =
                ByteRange.union(plan.marks.stream().map(BusyMark::range).toList());
        OutputStream created = HostFolder.createBeside(path);
        try (created) {
            CRC32C checksum = new CRC32C();
            DataOutputStream out =
                    new DataOutputStream(new CheckedOutputStream(new BufferedOutputStream(created), checksum));
            out.write(MAGIC);
            out.writeInt(VERSION);
            out.writeLong(image.size());
            out.writeLong(edited.size());
            for (ByteRange range : unchangedRanges(image.size(), plan, marked)) {
                writeRecord(out, UNCHANGED, range);
                out.writeInt(checksum(image, range));
            }
            for (ByteRange range : ByteRange.subtract(plan.overwritten, marked)) {
                writeRecord(out, OVERWRITE, range, image, edited);
            }
            for (BusyMark mark : plan.marks) {
                writeRecord(out, MARK, mark.range(), image, edited);
                mark.bytes().writeTo(out);
            }
            out.writeInt((int) checksum.getValue());
            out.flush();
            HostFolder.syncFile(path);
        } catch (IOException e) {
            IOException failure = DiskFullException.orElse(path, e);
            Files.deleteIfExists(path);
            throw failure;
        } catch (RuntimeException e) {
            Files.deleteIfExists(path);
            throw e;
        }
        HostFolder.syncEntryOf(path);
    }

    private static List<ByteRange> unchangedRanges(long size, Plan plan, List<ByteRange> marked) {
        List<ByteRange> touched = new ArrayList<>(plan.overwritten);
        touched.addAll(plan.fresh);
        touched.addAll(marked);
        List<ByteRange> ends = List.of(
                new ByteRange(0, Math.min(size, CHECKSUMMED_HEAD)),
                ByteRange.between(Math.max(0, size - CHECKSUMMED_TAIL), size));
        return ByteRange.subtract(ByteRange.union(ends), ByteRange.union(touched));
    }

    private static void writeRecord(DataOutputStream out, int kind, ByteRange range, Content... states)
            throws IOException {
        out.writeByte(kind);
        out.writeLong(range.start());
        out.writeLong(range.length());
        for (Content state : states) {
            new Slice(state, range).writeTo(out);
        }
    }

    static int checksum(Content content, ByteRange range) throws IOException {
        CRC32C checksum = new CRC32C();
        new Slice(content, range).writeTo(new CheckedOutputStream(OutputStream.nullOutputStream(), checksum));
        return (int) checksum.getValue();
    }

    /** Reads the journal at a path. The result is empty if the journal was never finished. */
    static Optional<Journal> open(Path path) throws IOException {
        Content file = new HostFile(path, FileStamp.of(path));
        long end = file.size() - Integer.BYTES;
        if (end < HEADER + 2 * Long.BYTES) {
            return Optional.empty();
        }
        int version = ByteBuffer.wrap(file.read(MAGIC.length, Integer.BYTES)).getInt();
        if (ByteBuffer.wrap(file.read(end, Integer.BYTES)).getInt() != checksum(file, new ByteRange(0, end))) {
            return Optional.empty();
        }
        if (!Arrays.equals(file.read(0, MAGIC.length), MAGIC) || version != VERSION) {
            throw new RefusedException(
                    path + ": this journal has format version " + version + "; open the image with a newer Pitland");
        }
        return Optional.of(new Journal(file, end));
    }

    private Journal(Content file, long end) throws IOException {
        this.file = file;
        ByteBuffer sizes = ByteBuffer.wrap(file.read(HEADER, 2 * Long.BYTES));
        oldSize = sizes.getLong();
        newSize = sizes.getLong();
        for (long at = HEADER + 2L * Long.BYTES; at < end; ) {
            ByteBuffer record = ByteBuffer.wrap(file.read(at, RECORD_HEADER + Integer.BYTES));
            int kind = record.get();
            ByteRange range = new ByteRange(record.getLong(), record.getLong());
            if (range.start() < 0 || range.length() < 0 || range.length() > oldSize - range.start()) {
                throw new RefusedException("the journal names bytes outside its image; move it away");
            }
            at += RECORD_HEADER;
            if (kind == UNCHANGED) {
                unchanged.add(new UnchangedRange(range, record.getInt()));
                at += Integer.BYTES;
            } else {
                (kind == MARK ? marks : overwrites).add(new StoredRange(range, at));
                at += range.length() * (kind == MARK ? 3 : 2);
            }
        }
    }

    /**
     * Undoes the interrupted save that a journal describes, and removes the journal.
     *
     * @return false, having changed nothing, if the journal is not this image's
     */
    public static boolean recover(Path path, BlockDevice image) throws IOException {
        Optional<Journal> journal = open(path);
        if (journal.isPresent()) {
            if (!journal.get().belongsTo(image)) {
                return false;
            }
            journal.get().rollBack(image);
        }
        remove(path);
        return true;
    }

    static void remove(Path path) throws IOException {
        Files.delete(path);
        HostFolder.syncEntryOf(path);
    }

    /** Whether the image is in a state that this save, or its recovery, can have left. */
    boolean belongsTo(Content image) throws IOException {
        if (image.size() < oldSize || image.size() > Math.max(oldSize, newSize)) {
            return false;
        }
        for (UnchangedRange kept : unchanged) {
            if (checksum(image, kept.range) != kept.checksum) {
                return false;
            }
        }
        // A busy mark holds the time of this save, so an image that shows it is ours, even if a power cut has
        // garbled the sectors that were being written.
        if (!marks.isEmpty() && isMixOf(image, marks, StoredRange.BUSY)) {
            return true;
        }
        return isMixOf(image, marks, StoredRange.OLD, StoredRange.NEW, StoredRange.BUSY)
                && isMixOf(image, overwrites, StoredRange.OLD, StoredRange.NEW);
    }

    /** Whether each byte of the ranges has the value that one of these states gives it. */
    private boolean isMixOf(Content image, List<StoredRange> records, int... states) throws IOException {
        for (StoredRange stored : records) {
            for (long done = 0; done < stored.range.length(); done += Content.CHUNK) {
                int length = (int) Math.min(Content.CHUNK, stored.range.length() - done);
                byte[] actual = image.read(stored.range.start() + done, length);
                BitSet matched = new BitSet(length);
                for (int state : states) {
                    byte[] expected = file.read(stored.positionOf(state) + done, length);
                    for (int i = 0; i < length; i++) {
                        if (actual[i] == expected[i]) {
                            matched.set(i);
                        }
                    }
                }
                if (matched.cardinality() < length) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The new bytes come from the journal, so a source that changes now cannot spoil the save. */
    void rollForward(BlockDevice image) throws IOException {
        applyWhileMarkedBusy(image, StoredRange.NEW);
    }

    /** The growth goes first, which gives a full disk room for the rest. */
    void rollBack(BlockDevice image) throws IOException {
        image.resize(oldSize);
        applyWhileMarkedBusy(image, StoredRange.OLD);
        image.sync();
    }

    private void applyWhileMarkedBusy(BlockDevice image, int state) throws IOException {
        apply(image, marks, StoredRange.BUSY);
        apply(image, overwrites, state);
        apply(image, marks, state);
    }

    private void apply(BlockDevice image, List<StoredRange> records, int state) throws IOException {
        for (StoredRange stored : records) {
            if (state == StoredRange.NEW) {
                image.place(stored.range, file, stored.positionOf(state));
            } else {
                update(image, stored, state);
            }
        }
        if (!records.isEmpty()) {
            image.sync();
        }
    }

    /** Writes only the bytes that differ. Writing the others could fill holes of a sparse image, for which a full disk has no room. */
    private void update(BlockDevice image, StoredRange stored, int state) throws IOException {
        for (long done = 0; done < stored.range.length(); done += PAGE) {
            image.update(stored.range.start() + done, file.read(stored.positionOf(state) + done, (int)
                    Math.min(PAGE, stored.range.length() - done)));
        }
    }
}
