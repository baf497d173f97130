package org.pitland.udf.icb;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.ExtentContent;
import org.pitland.io.FileDevice;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.Tag;

/** A file's bytes, read from its extents or from the data embedded in its entry. */
public final class NodeContent implements Content {
    private final AddressSpace space;
    private final FileNode node;
    private final List<FileExtent> extents;

    /** The position in the file at which each extent starts, followed by the position at which the last extent ends. */
    private final long[] starts;

    NodeContent(AddressSpace space, FileNode node) throws IOException {
        this.space = space;
        this.node = node;
        extents = node.allocation(space).extents();
        starts = new long[extents.size() + 1];
        for (int i = 0; i < extents.size(); i++) {
            starts[i + 1] = starts[i] + extents.get(i).information();
        }
    }

    @Override
    public long size() {
        return node.size();
    }

    /**
     * How many of the file's bytes the extents or embedded data hold. This is less than the size only if the entry is
     * damaged.
     */
    public long available() {
        return Math.min(size(), node.isEmbedded() ? embedded().length() : starts[extents.size()]);
    }

    /** Returns this content, or throws if fewer bytes are {@link #available} than the file's size. */
    public NodeContent requireComplete() throws DamageException {
        require(size());
        return this;
    }

    private void require(long end) throws DamageException {
        if (end > available()) {
            throw new DamageException("the entry at " + node.address() + " gives a length of " + size()
                    + " bytes, but only " + available() + " are allocated");
        }
    }

    private Bytes embedded() {
        return node.form().descriptors.in(node.bytes());
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        require(position + length);
        if (node.isEmbedded()) {
            if (!node.isDirectory() && !Tag.hasValidCrc(node.bytes())) {
                // This fails if a lost sector is what spoilt the entry.
                new ExtentContent(space.disc().device().intact(), locate(position, length)).read(0, length);
            }
            Bytes.of(target).put(start, embedded().slice(position, length));
            return;
        }
        // A directory is read as it is stored, since the names around a lost sector are still of use.
        Content data = node.isDirectory()
                ? space.disc().device()
                : space.disc().device().intact();
        int done = 0;
        for (int i = indexOf(position); done < length; i++) {
            long within = position + done - starts[i];
            int part = (int) Math.min(length - done, starts[i + 1] - starts[i] - within);
            if (extents.get(i).isRecorded()) {
                for (ByteRange range : space.locate(extents.get(i).start(), within, part)) {
                    data.read(range.start(), target, start + done, (int) range.length());
                    done += (int) range.length();
                }
            } else {
                Fill.ZEROS.read(0, target, start + done, part);
                done += part;
            }
        }
    }

    private int indexOf(long position) {
        int found = Arrays.binarySearch(starts, position);
        return found >= 0 ? found : -found - 2;
    }

    /** The ranges of the image that hold a part of the file. Holes are left out. */
    public List<ByteRange> locate(long position, long length) throws DamageException {
        long end = Math.min(position + length, available());
        List<ByteRange> ranges = new ArrayList<>(1);
        if (node.isEmbedded()) {
            long offset = node.form().descriptors.offsetIn(node.bytes()) + position;
            return space.locate(node.icb().location(), offset, end - position);
        }
        for (int i = indexOf(position); i < extents.size() && starts[i] < end; i++) {
            long from = Math.max(position, starts[i]);
            if (extents.get(i).isAllocated()) {
                for (ByteRange range :
                        space.locate(extents.get(i).start(), from - starts[i], Math.min(end, starts[i + 1]) - from)) {
                    range.appendTo(ranges);
                }
            }
        }
        return ranges;
    }

    /** The block that holds a byte of the file. */
    public BlockAddress blockAt(long position) {
        if (node.isEmbedded()) {
            return node.icb().location();
        }
        int i = indexOf(position);
        return extents.get(i).start().plus((position - starts[i]) / space.blockSize());
    }

    /**
     * Reads the whole file, unless it is longer than {@code limit}. {@code what} names the file in the failure's
     * message.
     */
    public Bytes readAll(int limit, String what) throws IOException {
        if (size() > limit) {
            throw new DamageException(
                    what + " at " + node.address() + " is " + size() + " bytes long; the limit is " + limit);
        }
        require(size());
        return Bytes.of(read(0, (int) size()));
    }

    @Override
    public boolean isThreadSafe() {
        return space.disc().device().isThreadSafe();
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        int i = indexOf(position);
        return i < extents.size()
                && extents.get(i).isRecorded()
                && position + range.length() <= starts[i + 1]
                && new ExtentContent(space.disc().device(), locate(position, range.length())).sendTo(0, target, range);
    }
}
