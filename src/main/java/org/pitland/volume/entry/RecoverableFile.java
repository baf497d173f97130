package org.pitland.volume.entry;

import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Slice;

/**
 * A file that the volume's tree no longer reaches, or cannot read whole.
 *
 * @param path as far as it is known; an unknown name is shown as {@code #} and a block's number
 * @param origin how it was found, in words such as "deleted"
 * @param target where a symbolic link leads
 * @param ranges where the content lies in the image, in order; none if it does not lie in blocks of its own
 */
public record RecoverableFile(
        EntryPath path,
        String origin,
        EntryKind kind,
        Attributes attributes,
        Content content,
        String target,
        List<ByteRange> ranges,
        Verdict verdict) {
    public boolean whole() {
        return verdict.isWhole();
    }

    /** The same file with a further verdict, which counts if it is worse. */
    public RecoverableFile judged(Verdict further) {
        return new RecoverableFile(path, origin, kind, attributes, content, target, ranges, verdict.and(further));
    }

    /** The same file without the bytes from a position on. */
    public RecoverableFile cutAt(long size) {
        Content start = new Slice(content, new ByteRange(0, size));
        return new RecoverableFile(path, origin, kind, attributes, start, target, ranges, verdict);
    }

    /** The same file of a volume that starts at an offset of a larger device. */
    public RecoverableFile moved(long offset) {
        return new RecoverableFile(
                path, origin, kind, attributes, content, target, ByteRange.moved(ranges, offset), verdict);
    }
}
