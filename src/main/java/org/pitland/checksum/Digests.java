package org.pitland.checksum;

import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.pitland.io.Content;
import org.pitland.io.Progress;

/** Computes message digests of content. */
final class Digests {
    static final String STEP = "Renewing checksums";

    private Digests() {}

    /** {@code algorithm} is one that every Java has, such as "MD5" or "SHA-256". */
    static MessageDigest start(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    static byte[] of(String algorithm, Content content, Progress progress) throws IOException {
        MessageDigest digest = start(algorithm);
        byte[] buffer = new byte[(int) Math.min(Content.CHUNK, content.size())];
        for (long at = 0; at < content.size(); at += buffer.length) {
            progress.update(STEP, at, content.size());
            int length = (int) Math.min(buffer.length, content.size() - at);
            content.read(at, buffer, 0, length);
            digest.update(buffer, 0, length);
        }
        return digest.digest();
    }

    static String hexOf(String algorithm, Content content, Progress progress) throws IOException {
        return HexFormat.of().formatHex(of(algorithm, content, progress));
    }
}
