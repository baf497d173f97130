package org.pitland.volume.entry;

import org.pitland.io.ByteRange;

/** What is left of a file in an image that was cut short. */
public final class Truncation {
    private Truncation() {}

    /** The file without the end that lies beyond the image. A file that lies within the image is returned as it is. */
    public static RecoverableFile readablePart(RecoverableFile file, long imageSize) {
        if (file.ranges().stream().allMatch(range -> range.end() <= imageSize)) {
            return file;
        }
        long missing = 0;
        for (int i = file.ranges().size() - 1; i >= 0; i--) {
            ByteRange range = file.ranges().get(i);
            missing += Math.max(0, Math.min(range.length(), range.end() - imageSize));
            if (range.start() < imageSize) {
                break;
            }
        }
        // Content that is packed, or has Form 2 sectors, is not as long as its ranges.
        long stored = ByteRange.totalLength(file.ranges());
        long size = file.content().size();
        long kept = size == stored ? size - missing : (long) (size * ((stored - missing) / (double) stored));
        return file.cutAt(kept).judged(Verdict.partial("the image ends before it does"));
    }
}
