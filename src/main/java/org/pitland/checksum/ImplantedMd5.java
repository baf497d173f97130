package org.pitland.checksum;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pitland.io.Progress;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.overlay.OverlayDevice;

/**
 * The checksum of implantisomd5(1), which Fedora's installer tests at boot. It is text in the application use area of the
 * primary volume descriptor. The sum covers the volume less some sectors at its end, with that area read as spaces.
 * Besides the whole sum it holds a few characters of the running sum at even steps, so that a test can stop early.
 */
record ImplantedMd5(IsoImage iso, long offset, String text) implements EmbeddedChecksum {
    private static final int AREA = 883;
    private static final int AREA_BYTES = 512;
    private static final int PIECE = 16 * SECTOR;
    private static final int FRAGMENT_CHARACTERS = 60;

    static Optional<EmbeddedChecksum> in(IsoImage iso) {
        String text = iso.primary().descriptor().slice(AREA, AREA_BYTES).text(ISO_8859_1);
        long offset = iso.primary().descriptors().firstKey() * SECTOR + AREA;
        return text.matches("(?s).*ISO MD5SUM = \\p{XDigit}{32}.*")
                ? Optional.of(new ImplantedMd5(iso, offset, text))
                : Optional.empty();
    }

    @Override
    public String title() {
        return "the implanted MD5";
    }

    private long number(String key) {
        Matcher found = Pattern.compile(key + " = (\\d{1,9})").matcher(text);
        return found.find() ? Long.parseLong(found.group(1)) : 0;
    }

    @Override
    public void renew(Progress progress) throws IOException {
        OverlayDevice device = iso.device();
        device.write(offset, " ".repeat(AREA_BYTES).getBytes(ISO_8859_1));
        long length = Math.min(device.size(), (iso.declaredSectors() - number("SKIPSECTORS")) * SECTOR);
        long count = number("FRAGMENT COUNT");
        long fragmentSize = Math.max(1, length / (count + 1));
        MessageDigest digest = Digests.start("MD5");
        StringBuilder fragments = new StringBuilder();
        byte[] piece = new byte[PIECE];
        for (long at = 0; at < length; at += PIECE) {
            progress.update(Digests.STEP, at, length);
            int bytes = (int) Math.min(PIECE, length - at);
            device.read(at, piece, 0, bytes);
            digest.update(piece, 0, bytes);
            if (count > 0 && at > 0 && at / fragmentSize != (at - PIECE) / fragmentSize && at / fragmentSize <= count) {
                byte[] soFar = copyOf(digest).digest();
                for (int i = 0; i < Math.min(soFar.length, FRAGMENT_CHARACTERS / count); i++) {
                    fragments.append(Integer.toHexString(soFar[i] & 0xFF).charAt(0));
                }
            }
        }
        String renewed = text.replaceFirst(
                        "(?<=ISO MD5SUM = )\\p{XDigit}{32}", HexFormat.of().formatHex(digest.digest()))
                .replaceFirst("(?<=FRAGMENT SUMS = )\\p{XDigit}*", fragments.toString());
        device.write(
                offset,
                (renewed + " ".repeat(AREA_BYTES)).substring(0, AREA_BYTES).getBytes(ISO_8859_1));
    }

    private static MessageDigest copyOf(MessageDigest digest) {
        try {
            return (MessageDigest) digest.clone();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException(e);
        }
    }
}
