package org.pitland.container;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.io.Mode2;
import org.pitland.io.Progress;

/** Nero's image: the tracks' sectors, then big-endian chunks that list them, then the offset of those chunks. */
public final class Nrg implements ContainerFormat {
    private static final int FOOTER = 12;
    private static final int MOST_CHUNK_BYTES = 1 << 20;
    private static final int MOST_TRACKS = 99;
    private static final int DAO_HEADER = 22;
    private static final int DAO_SECTOR_SIZE = 12;
    private static final int DAO_MODE = 14;
    private static final int DAO_OFFSETS = 18;
    private static final int CUE_ENTRY = 8;
    private static final Set<Integer> AUDIO_MODES = Set.of(0x07, 0x10);
    private static final Map<Integer, Integer> STRIDE_BY_MODE = Map.of(
            0x00,
            RawSectors.DATA,
            0x02,
            RawSectors.DATA,
            0x03,
            Mode2.SIZE,
            0x05,
            RawSectors.RAW,
            0x06,
            RawSectors.RAW,
            0x07,
            RawSectors.RAW,
            0x0F,
            RawSectors.WITH_SUBCHANNELS,
            0x10,
            RawSectors.WITH_SUBCHANNELS,
            0x11,
            RawSectors.WITH_SUBCHANNELS);

    @Override
    public List<ImageSource> open(ImageSource source, Progress progress) throws IOException {
        BlockDevice file = source.bytes();
        if (file.size() < FOOTER) {
            return List.of();
        }
        ByteBuffer footer = ByteBuffer.wrap(file.read(file.size() - FOOTER, FOOTER));
        long start = nameAt(footer, 0).equals("NER5")
                ? footer.getLong(Integer.BYTES)
                : nameAt(footer, Integer.BYTES).equals("NERO") ? Integer.toUnsignedLong(footer.getInt(Long.BYTES)) : -1;
        if (start <= 0 || start >= file.size() || file.size() - start > MOST_CHUNK_BYTES) {
            return List.of();
        }
        List<DataTrack> tracks;
        try {
            tracks = new Chunks(file).tracksIn(ByteBuffer.wrap(file.read(start, (int) (file.size() - start))));
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw new DamageException("its NRG list of tracks is damaged");
        }
        if (tracks.isEmpty()) {
            throw new DamageException("it is an NRG image without a data track, and so holds no files");
        }
        return DataTrack.discsOf(tracks).stream()
                .<ImageSource>map(
                        disc -> DecodedSource.ofSectors(List.of(source), disc, "the image is in Nero's format, NRG"))
                .toList();
    }

    private static String nameAt(ByteBuffer bytes, int offset) {
        return StandardCharsets.US_ASCII
                .decode(bytes.slice(offset, Integer.BYTES))
                .toString();
    }

    /** Collects the tracks from the chunks. Those of the first version have offsets of 32 bits, the others of 64. */
    private static final class Chunks {
        private final BlockDevice file;
        private final List<DataTrack> tracks = new ArrayList<>();
        /** The addresses of the tracks that a cue chunk has announced, and that have not been met yet. */
        private final Deque<Long> announced = new ArrayDeque<>();

        private int count;
        private long next;

        Chunks(BlockDevice file) {
            this.file = file;
        }

        List<DataTrack> tracksIn(ByteBuffer all) throws IOException {
            while (!nameAt(all, all.position()).equals("END!")) {
                String name = nameAt(all, all.position());
                int body = all.position() + 2 * Integer.BYTES;
                ByteBuffer chunk = all.slice(body, all.getInt(body - Integer.BYTES));
                all.position(body + chunk.limit());
                switch (name) {
                    case "CUEX" -> readCues(chunk);
                    case "DAOX", "DAOI" -> readDiscAtOnce(chunk, name.equals("DAOX"));
                    case "ETN2", "ETNF" -> readTracksAtOnce(chunk, name.equals("ETN2"));
                    default -> {}
                }
            }
            return tracks;
        }

        /** An entry has a mode, a track, an index, a spare byte and an address. Track 0xAA is the lead-out. */
        private void readCues(ByteBuffer chunk) {
            for (int at = 0; at + CUE_ENTRY <= chunk.limit(); at += CUE_ENTRY) {
                if (chunk.get(at + 2) == 1 && chunk.get(at + 1) != (byte) 0xAA) {
                    announced.add((long) chunk.getInt(at + Integer.BYTES));
                }
            }
        }

        /** Each entry ends with the offsets of the track's pregap, of its start and of its end. */
        private void readDiscAtOnce(ByteBuffer chunk, boolean wide) throws IOException {
            int size = DAO_OFFSETS + 3 * (wide ? Long.BYTES : Integer.BYTES);
            for (int at = DAO_HEADER; at + size <= chunk.limit(); at += size) {
                ByteBuffer entry = chunk.slice(at, size).position(DAO_OFFSETS);
                long pregap = offset(entry, wide);
                ByteRange part = ByteRange.between(offset(entry, wide), offset(entry, wide));
                int stride = entry.getChar(DAO_SECTOR_SIZE);
                long address = announced.isEmpty()
                        ? next + Math.max(0, part.start() - pregap) / Math.max(1, stride)
                        : announced.remove();
                add(part, entry.get(DAO_MODE), stride, address);
            }
        }

        /** An entry has an offset, a length, a mode and an address, which leaves out the pregaps of its session. */
        private void readTracksAtOnce(ByteBuffer chunk, boolean wide) throws IOException {
            for (long pregaps = 0; chunk.hasRemaining(); pregaps += RawSectors.PREGAP_SECTORS) {
                ByteRange part = new ByteRange(offset(chunk, wide), offset(chunk, wide));
                int mode = chunk.getInt();
                long address = offset(chunk, false) + pregaps;
                offset(chunk, wide);
                add(part, mode, STRIDE_BY_MODE.getOrDefault(mode, 0), address);
            }
        }

        private static long offset(ByteBuffer bytes, boolean wide) {
            return wide ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt());
        }

        private void add(ByteRange part, int mode, int stride, long address) throws IOException {
            if (++count > MOST_TRACKS
                    || !STRIDE_BY_MODE.containsValue(stride)
                    || part.start() < 0
                    || part.start() > file.size()
                    || part.length() < 0
                    || part.length() > file.size() - part.start()) {
                throw new DamageException("track " + count + " of its NRG list is damaged, or of an unknown mode");
            }
            if (!AUDIO_MODES.contains(mode)) {
                tracks.add(new DataTrack(address, new RawSectors(file, part, stride)));
            }
            next = address + part.length() / stride;
        }
    }
}
