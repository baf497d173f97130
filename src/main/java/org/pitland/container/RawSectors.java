package org.pitland.container;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.LostSectorException;
import org.pitland.io.Mode2;
import org.pitland.io.Progress;
import org.pitland.io.TruncatedException;

/**
 * The data in a run of a CD's sectors (ECMA-130 14), without their headers and error correction. A sector whose EDC is
 * wrong is lost, unless the program that made the image recorded no EDC at all.
 */
public final class RawSectors implements ReadOnlyDevice {
    static final int DATA = Mode2.FORM_1_DATA;
    static final int RAW = 2352;
    static final int WITH_SUBCHANNELS = 2448;
    static final long PREGAP_SECTORS = 150;

    private static final int ADDRESS = 12;
    private static final int MODE = 15;
    private static final int HEADER = 16;
    private static final byte[] SYNC = HexFormat.of().parseHex("00ffffffffffffffffffff00");
    /** This many sectors are tried to learn whether the image has EDCs. They include the first volume descriptors. */
    private static final int SAMPLE = 32;

    private final BlockDevice file;
    private final long start;
    private final long sectors;
    private final int stride;
    private final LostRanges lost = new LostRanges();
    private final boolean hasEdc;
    private final boolean isMode2;

    /** The whole sectors in a part of a file. {@code stride} is 2048, 2336, 2352 or 2448. */
    RawSectors(BlockDevice file, ByteRange part, int stride) throws IOException {
        this.file = file;
        this.stride = stride;
        start = part.start();
        sectors = part.intersect(file.whole()).length() / stride;
        byte[] sample = sectors == 0 ? new byte[0] : file.read(start, (int) Math.min(SAMPLE, sectors) * stride);
        boolean sound = false;
        boolean mode2 = false;
        for (int at = 0; at < sample.length && stride > DATA; at += stride) {
            // The EDC of zeros is zero, which proves nothing.
            int edc = edcOffset(sample, at);
            sound |= !Fill.isZero(sample, edc, Integer.BYTES) && isSound(sample, at);
            mode2 |= isMode2(sample, at);
        }
        hasEdc = sound;
        isMode2 = mode2;
    }

    /** The {@link ContainerFormat} of files that start with raw sectors. Some rips keep the gap before the track. */
    public static List<ImageSource> open(ImageSource source, Progress progress) throws IOException {
        BlockDevice file = source.bytes();
        int stride = strideOf(file);
        List<ImageSource> ways = new ArrayList<>();
        for (long skipped : stride == 0 ? List.<Long>of() : List.of(0L, PREGAP_SECTORS)) {
            RawSectors data = new RawSectors(file, new ByteRange(skipped * stride, file.size()), stride);
            ways.add(DecodedSource.ofSectors(List.of(source), data, "the image holds raw CD sectors"));
        }
        return ways;
    }

    /** The size of a file's sectors; 0 if they are not raw. The first sectors may be lost, so later ones are tried too. */
    private static int strideOf(Content file) throws IOException {
        for (int stride : List.of(RAW, WITH_SUBCHANNELS)) {
            if (hasSync(file, 0) && hasSync(file, stride)) {
                return stride;
            }
        }
        if (file.size() % RAW == 0
                && hasSync(file, 16L * RAW)
                && hasSync(file, 17L * RAW)
                && hasSync(file, file.size() - RAW)) {
            return RAW;
        }
        long descriptor = 16L * Mode2.SIZE;
        if (file.size() % Mode2.SIZE == 0 && file.size() > descriptor) {
            byte[] sector = file.read(descriptor, Mode2.SIZE);
            int edc = Mode2.SUBHEADER + DATA;
            return !Fill.isZero(sector, edc, Integer.BYTES) && Edc.holds(sector, 0, edc) ? Mode2.SIZE : 0;
        }
        return 0;
    }

    private static boolean hasSync(Content file, long position) throws IOException {
        return position + RAW <= file.size() && Arrays.equals(file.read(position, SYNC.length), SYNC);
    }

    /** The address on the disc that the first sector's header gives; empty if sectors have no header. */
    OptionalLong address() throws IOException {
        if (stride < RAW || sectors == 0 || !hasSync(file, start)) {
            return OptionalLong.empty();
        }
        String time = HexFormat.of().formatHex(file.read(start + ADDRESS, 3));
        return time.matches("\\d+")
                ? OptionalLong.of(sectorsIn(
                                Integer.parseInt(time, 0, 2, 10),
                                Integer.parseInt(time, 2, 4, 10),
                                Integer.parseInt(time, 4, 6, 10))
                        - PREGAP_SECTORS)
                : OptionalLong.empty();
    }

    /** A time on a CD as a count of sectors. */
    static long sectorsIn(long minutes, long seconds, long frames) {
        return (minutes * 60 + seconds) * 75 + frames;
    }

    private boolean isMode2(byte[] raw, int sector) {
        return stride == Mode2.SIZE || (stride >= RAW && raw[sector + MODE] == 2);
    }

    private int afterHeader(int sector) {
        return sector + (stride >= RAW ? HEADER : 0);
    }

    private int dataOffset(byte[] raw, int sector) {
        return afterHeader(sector) + (isMode2(raw, sector) ? Mode2.SUBHEADER : 0);
    }

    private boolean isForm2(byte[] raw, int sector) {
        return isMode2(raw, sector) && Mode2.isForm2(raw, afterHeader(sector));
    }

    private int edcOffset(byte[] raw, int sector) {
        return dataOffset(raw, sector) + (isForm2(raw, sector) ? Mode2.FORM_2_DATA : DATA);
    }

    private boolean isSound(byte[] raw, int sector) {
        int edc = edcOffset(raw, sector);
        if (isForm2(raw, sector) && Fill.isZero(raw, edc, Integer.BYTES)) {
            // Form 2 may leave its EDC out.
            return true;
        }
        return (stride < RAW || Arrays.equals(raw, sector, sector + SYNC.length, SYNC, 0, SYNC.length))
                && Edc.holds(raw, isMode2(raw, sector) ? afterHeader(sector) : sector, edc);
    }

    @Override
    public long size() {
        return sectors * DATA;
    }

    @Override
    public void read(long position, byte[] target, int from, int length) throws IOException {
        copy(new ByteRange(position, length), DATA, false, target, from);
    }

    @Override
    public void readIntact(long position, byte[] target, int from, int length) throws IOException {
        copy(new ByteRange(position, length), DATA, true, target, from);
    }

    /** Reads a range of the sectors, each counted as {@code unit} bytes: its data, or all that follows its header. */
    private void copy(ByteRange wanted, int unit, boolean intact, byte[] target, int from) throws IOException {
        TruncatedException.check(wanted.start(), wanted.length(), sectors * unit);
        if (wanted.length() == 0) {
            return;
        }
        long first = wanted.start() / unit;
        int count = (int) ((wanted.end() + unit - 1) / unit - first);
        byte[] raw = file.read(start + first * stride, count * stride);
        for (int i = 0; i < count; i++) {
            int sector = i * stride;
            if (intact && hasEdc && !isSound(raw, sector)) {
                lost.add(new ByteRange((first + i) * DATA, DATA));
            }
            ByteRange part = new ByteRange((first + i) * unit, unit).intersect(wanted);
            int data = unit == DATA ? dataOffset(raw, sector) : afterHeader(sector);
            System.arraycopy(
                    raw, data + (int) (part.start() % unit), target, from + (int) (part.start() - wanted.start()), (int)
                            part.length());
        }
        if (intact) {
            ByteRange touched = new ByteRange(first * DATA, (long) count * DATA);
            lost.refuse(touched, "its EDC is wrong");
            List<ByteRange> unread = lostRanges(touched);
            if (!unread.isEmpty()) {
                throw new LostSectorException(unread.get(0).start() / DATA, "the map lists it as unread");
            }
        }
    }

    @Override
    public List<ByteRange> lostRanges(ByteRange within) {
        ByteRange wanted = within.intersect(whole());
        List<ByteRange> all = new ArrayList<>(lost.within(wanted));
        ByteRange stored = ByteRange.between(wanted.start() / DATA * stride, (wanted.end() + DATA - 1) / DATA * stride);
        for (ByteRange range : ByteRange.moved(file.lostRanges(stored.moved(start)), -start)) {
            all.add(ByteRange.between(range.start() / stride * DATA, (range.end() + stride - 1) / stride * DATA)
                    .intersect(wanted));
        }
        return ByteRange.union(all.stream().filter(range -> range.length() > 0).toList());
    }

    @Override
    public boolean isThreadSafe() {
        return file.isThreadSafe();
    }

    @Override
    public Optional<Content> mode2Sectors() {
        return !isMode2
                ? Optional.empty()
                : Optional.of(new Content() {
                    @Override
                    public long size() {
                        return sectors * Mode2.SIZE;
                    }

                    @Override
                    public void read(long position, byte[] target, int from, int length) throws IOException {
                        copy(new ByteRange(position, length), Mode2.SIZE, true, target, from);
                    }
                });
    }
}
