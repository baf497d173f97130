package org.pitland.ops.transfer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;

/** Writes a range of an image's bytes, as edited so far, to a file of the host. */
public final class BlockExport {
    private BlockExport() {}

    /** A file that is at the target is replaced once the new one is whole. */
    public static void write(Document document, ByteRange range, Path target, Progress progress) throws IOException {
        if (document.isAt(target)) {
            throw new RefusedException(target + " is the image itself; choose another name");
        }
        Path partial = HostWriter.partialFor(target);
        new HostWriter(target).writeFile(partial, new Slice(document.bytes(), range), progress);
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    }
}
