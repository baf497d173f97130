package org.pitland.ops.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.pitland.commit.CommitRules;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.text.Sizes;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.Medium;
import org.pitland.volume.structure.Structure;

/**
 * Finds the data on a mastered image that no file names. Game discs read such data by its sector, and ordinary edits leave
 * it alone, but shrinking and converting cannot keep it.
 */
public final class UnnamedData {
    /** Past this many bytes of one gap, the rest is counted without being read. */
    private static final long MOST_READ = 64L << 20;

    /** What mastering programs leave in sectors of their own: their version, copies of descriptors, and checksum tags. */
    private static final Pattern WRITERS_NOTE = Pattern.compile("(?s)(MKI |libisofs_|.CD001|.BEA01|.NSR0|.TEA01).*");

    private UnnamedData() {}

    /** The bytes of such data in the whole image. */
    public static long bytesIn(Document document) throws IOException {
        try {
            return isMastered(document) && document.volume().shrinkPlan().isPresent()
                    ? bytesIn(document, document.shrinkPlan().gaps())
                    : 0;
        } catch (UnreadableException ownersUnknown) {
            return 0;
        }
    }

    private static boolean isMastered(Document document) throws IOException {
        return document.volume()
                .formatSettings()
                .get(CommonOptions.MEDIUM, Medium.HD)
                .isMastered();
    }

    /** The bytes of such data within ranges that nothing owns. What Pitland itself has freed does not count. */
    public static long bytesIn(Document document, List<ByteRange> gaps) throws IOException {
        if (!isMastered(document)) {
            return 0;
        }
        CommitRules rules = document.volume().commitRules();
        int blockSize = document.volume().blockSize();
        long bytes = 0;
        for (ByteRange gap : gaps) {
            for (ByteRange doubtful : ByteRange.subtract(List.of(gap), rules.unused(gap))) {
                long found = 0;
                long at = doubtful.start();
                for (; at + blockSize <= doubtful.end() && found < MOST_READ; at += blockSize) {
                    found += holdsData(document, at, blockSize) ? blockSize : 0;
                }
                bytes += found + (found < MOST_READ ? 0 : doubtful.end() - at);
            }
        }
        return bytes;
    }

    private static boolean holdsData(Document document, long offset, int length) throws IOException {
        Bytes block = Bytes.read(document.bytes(), offset, length);
        return !block.isZero()
                && !WRITERS_NOTE.matcher(block.slice(0, 16).text(ISO_8859_1)).matches()
                && document.volume()
                        .layout()
                        .recognise(offset)
                        .filter(Structure::hasFields)
                        .isEmpty();
    }

    public static String inWords(long bytes) {
        return Sizes.rounded(bytes)
                + " of data that no file names; it may be the files of an earlier session, or what a game disc reads"
                + " by its sector";
    }
}
