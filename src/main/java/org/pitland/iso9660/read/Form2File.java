package org.pitland.iso9660.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.ExtentContent;
import org.pitland.io.Mode2;
import org.pitland.io.TruncatedException;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.XaField;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;

/**
 * A file in sectors of CD-ROM XA's Form 2, which hold more than the 2048 bytes that the directory counts. If its
 * sectors are of both forms or of several channels, each is given with its subheader, since only that tells them apart.
 *
 * @param sectors the file's sectors, of {@link Mode2#SIZE} bytes each
 * @param part what is given of each sector
 */
record Form2File(Content sectors, ByteRange part) implements Content {
    private static final ByteRange DATA = new ByteRange(Mode2.SUBHEADER, Mode2.FORM_2_DATA);
    private static final ByteRange WITH_SUBHEADER = new ByteRange(0, Mode2.SIZE);

    /** Empty for an ordinary file. {@code disc} holds all sectors of the image. */
    static Optional<Content> of(IsoEntry file, Content disc) throws IOException {
        List<ByteRange> ranges = new ArrayList<>();
        for (ByteRange range : file.ranges()) {
            Extent run = IsoImage.sectorsOf(range);
            ranges.add(new ByteRange(run.start() * Mode2.SIZE, run.length() * Mode2.SIZE));
        }
        Content sectors = new ExtentContent(disc, ranges);
        Bytes systemUse = DirectoryRecord.SYSTEM_USE.in(file.first());
        if (sectors.size() == 0 || XaField.saysInterleaved(systemUse)) {
            return sectors.size() == 0 ? Optional.empty() : Optional.of(new Form2File(sectors, WITH_SUBHEADER));
        }
        boolean first = isForm2(sectors, 0, XaField.saysForm2(systemUse));
        boolean last = isForm2(sectors, sectors.size() - Mode2.SIZE, first);
        return first || last
                ? Optional.of(new Form2File(sectors, first && last ? DATA : WITH_SUBHEADER))
                : Optional.empty();
    }

    private static boolean isForm2(Content sectors, long offset, boolean ifLost) throws IOException {
        try {
            return Mode2.isForm2(sectors.read(offset, Mode2.SUBHEADER), 0);
        } catch (UnreadableException lost) {
            return ifLost;
        }
    }

    @Override
    public long size() {
        return sectors.size() / Mode2.SIZE * part.length();
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        TruncatedException.check(position, length, size());
        int unit = (int) part.length();
        long first = position / unit;
        byte[] whole = sectors.read(
                first * Mode2.SIZE, (int) (Extent.blocksFor(position + length, unit) - first) * Mode2.SIZE);
        for (int done = 0; done < length; ) {
            int within = (int) ((position + done) % unit);
            int count = Math.min(length - done, unit - within);
            int sector = (int) ((position + done) / unit - first) * Mode2.SIZE;
            System.arraycopy(whole, sector + (int) part.start() + within, target, start + done, count);
            done += count;
        }
    }
}
