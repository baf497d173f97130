package org.pitland.checksum;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.io.Content;
import org.pitland.io.Progress;

/** The digests by which files are fingerprinted. */
public enum Algorithm {
    MD5("MD5", 32),
    SHA1("SHA-1", 40),
    SHA256("SHA-256", 64),
    SHA512("SHA-512", 128);

    private final String title;
    private final int digits;

    Algorithm(String title, int digits) {
        this.title = title;
        this.digits = digits;
    }

    /** Reads a name in any case, with or without its hyphen. */
    public static Algorithm parse(String name) {
        return Stream.of(values())
                .filter(algorithm -> algorithm.name().equalsIgnoreCase(name.replace("-", "")))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("is '" + name + "', but must be md5, sha1, sha256 or sha512"));
    }

    /** The algorithm whose sums have as many hexadecimal digits as this one. */
    public static Optional<Algorithm> ofSum(String sum) {
        return Stream.of(values())
                .filter(algorithm -> algorithm.digits == sum.length())
                .findFirst();
    }

    /** The sum of some content, in lower-case hexadecimal. */
    public String sumOf(Content content, Progress progress) throws IOException {
        return Digests.hexOf(title, content, (step, done, total) -> progress.update(FileSums.STEP, done, total));
    }

    @Override
    public String toString() {
        return title;
    }
}
