package org.pitland.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import java.util.zip.Deflater;

/** Wraps a plain image as the programs that dump discs do. */
public final class Dumps {
    public static final int SECTOR = 2048;
    public static final int RAW = 2352;

    private Dumps() {}

    /** Raw sectors of Mode 1, or of Mode 2 Form 1, with their addresses and EDCs. */
    public static byte[] raw(byte[] image, int mode, int firstAddress) {
        ByteBuffer raw = ByteBuffer.allocate(image.length / SECTOR * RAW).order(ByteOrder.LITTLE_ENDIAN);
        for (int sector = 0; sector < image.length / SECTOR; sector++) {
            int time = firstAddress + sector + 150;
            String header =
                    "00ffffffffffffffffffff00%02d%02d%02d%02d".formatted(time / 4500, time / 75 % 60, time % 75, mode);
            int data = sector * RAW + 8 + 8 * mode;
            raw.put(sector * RAW, HexFormat.of().parseHex(header)).put(data, image, sector * SECTOR, SECTOR);
            int code = 0;
            for (int at = sector * RAW + (mode == 1 ? 0 : 16); at < data + SECTOR; at++) {
                code ^= raw.get(at) & 0xFF;
                for (int bit = 0; bit < 8; bit++) {
                    code = (code >>> 1) ^ (-(code & 1) & 0xD8018001);
                }
            }
            raw.putInt(data + SECTOR, code);
        }
        return raw.array();
    }

    /** Mode 2 sectors without their sync and header. */
    public static byte[] mode2(byte[] image) {
        byte[] raw = raw(image, 2, 0);
        ByteBuffer sectors = ByteBuffer.allocate(raw.length / RAW * 2336);
        for (int at = 0; at < raw.length; at += RAW) {
            sectors.put(raw, at + 16, 2336);
        }
        return sectors.array();
    }

    public static byte[] joined(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }

    /** One track after a pregap of two sectors, recorded disc at once in the second version of the format. */
    public static byte[] nrgAtOnce(byte[] track, int sectorSize, int mode) {
        int pregap = 2 * sectorSize;
        ByteBuffer file = ByteBuffer.allocate(pregap + track.length + 92)
                .put(pregap, track)
                .position(pregap + track.length);
        file.put("DAOX".getBytes(US_ASCII))
                .putInt(64)
                .put(new byte[34])
                .putChar((char) sectorSize)
                .put((byte) mode)
                .put(new byte[3]);
        file.putLong(0).putLong(pregap).putLong(pregap + (long) track.length);
        return file.put("END!\0\0\0\0NER5".getBytes(US_ASCII))
                .putLong(pregap + (long) track.length)
                .array();
    }

    /** An audio track and a data track, recorded one by one in the first version of the format. */
    public static byte[] nrgAfterAudio(byte[] image) {
        ByteBuffer file = ByteBuffer.allocate(RAW + image.length + 64)
                .put(Trees.noise(RAW, 1))
                .put(image);
        file.put("ETNF".getBytes(US_ASCII)).putInt(40);
        IntStream.of(0, RAW, 7, 0, 0, RAW, image.length, 0, 1, 0).forEach(file::putInt);
        return file.put("END!\0\0\0\0NERO".getBytes(US_ASCII))
                .putInt(RAW + image.length)
                .array();
    }

    /** Blocks that do not shrink are stored. */
    public static byte[] cso(byte[] image, int blockSize, int shift) {
        int blocks = (image.length + blockSize - 1) / blockSize;
        ByteBuffer file = ByteBuffer.allocate(2 * image.length + 100).order(ByteOrder.LITTLE_ENDIAN);
        file.put("CISO".getBytes(US_ASCII))
                .putInt(24)
                .putLong(image.length)
                .putInt(blockSize)
                .put((byte) 1)
                .put((byte) shift);
        file.position(24 + 4 * (blocks + 1));
        for (int block = 0; block <= blocks; block++) {
            int start = (file.position() + (1 << shift) - 1) >> shift;
            file.putInt(24 + 4 * block, start).position(start << shift);
            if (block < blocks) {
                int length = Math.min(blockSize, image.length - block * blockSize);
                Deflater deflater = new Deflater(1, true);
                deflater.setInput(image, block * blockSize, length);
                deflater.finish();
                if (deflater.deflate(file) >= length) {
                    file.putInt(24 + 4 * block, start | 1 << 31)
                            .position(start << shift)
                            .put(image, block * blockSize, length);
                }
                deflater.end();
            }
        }
        return Arrays.copyOf(file.array(), file.position());
    }

    /** What gzip or xz makes of a file. */
    public static byte[] packed(String program, Path file) throws IOException {
        return Peers.program(program, "-1", "-c", file).bytes();
    }

    /** Cuts an image into parts, and returns the first. */
    public static Path split(byte[] image, Path name, int partSize) throws IOException {
        for (int at = 0; at < image.length; at += partSize) {
            Files.write(
                    Path.of(name + ".%03d".formatted(1 + at / partSize)),
                    Arrays.copyOfRange(image, at, Math.min(image.length, at + partSize)));
        }
        return Path.of(name + ".001");
    }

    /** Where a file's bytes start in an image. */
    public static int offsetOf(byte[] image, Path file) throws IOException {
        int offset = new String(image, ISO_8859_1).indexOf(new String(Files.readAllBytes(file), ISO_8859_1));
        assertThat(offset).isPositive();
        return offset;
    }

    /** ddrescue's map of a file of which one range was not read. */
    public static String map(long size, long start, long length) {
        return "# Mapfile\n0x0 + 1\n0x0 %#x +\n%#x %#x -\n%#x %#x +\n"
                .formatted(start, start, length, start + length, size - start - length);
    }

    /** Fills a sector as dvdisaster does. The marker gives {@code number} as its sector. */
    public static void mark(byte[] image, int offset, int number) {
        ByteBuffer.wrap(image)
                .put(offset, new byte[SECTOR])
                .put(offset, "dvdisaster dead sector marker\nThis sector could not be read".getBytes(US_ASCII))
                .put(offset + 0x160, String.valueOf(number).getBytes(US_ASCII));
    }
}
