package org.pitland.udf.disc;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.Tag;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;

/**
 * An image seen as sectors of one size.
 *
 * @param findings collects the damage that readers meet and work around
 */
public record Disc(OverlayDevice device, int blockSize, FindingLog findings) {
    public static final int MIN_BLOCK_SIZE = 512;
    public static final int MAX_BLOCK_SIZE = 32768;

    /**
     * The most bytes read for one descriptor. The largest sparing table fits, and all other descriptors are far
     * smaller.
     */
    private static final int MAX_DESCRIPTOR = 1 << 20;

    /** A disc of which nothing has been reported yet. */
    public Disc(OverlayDevice device, int blockSize) {
        this(device, blockSize, new FindingLog());
    }

    public long sectors() {
        return device.size() / blockSize;
    }

    public long offsetOf(long sector) {
        return sector * blockSize;
    }

    public ByteRange rangeOf(Extent sectors) {
        return new ByteRange(offsetOf(sectors.start()), sectors.length() * blockSize);
    }

    public Extent sectorsOf(SectorDescriptor descriptor) {
        return new Extent(descriptor.sector(), descriptor.bytes().length() / blockSize);
    }

    public ByteRange rangeOf(SectorDescriptor descriptor) {
        return rangeOf(sectorsOf(descriptor));
    }

    public Bytes read(long sector) throws IOException {
        return Bytes.of(device.read(offsetOf(sector), blockSize));
    }

    /** The descriptor that starts at a sector, if a tag stands there. Its CRC is not checked. */
    public Optional<SectorDescriptor> descriptorAt(long sector) throws IOException {
        if (sector < 0 || sector >= sectors()) {
            return Optional.empty();
        }
        Bytes first = read(sector);
        Optional<DescriptorType> type = Tag.typeOf(first);
        if (type.isEmpty()) {
            return Optional.empty();
        }
        long size = Math.max(type.get().layout().sizeOf(first), Tag.coveredLength(first));
        long length = Math.min(Extent.roundUp(Math.min(size, MAX_DESCRIPTOR), blockSize), offsetOf(sectors() - sector));
        Bytes bytes = length == blockSize ? first : Bytes.of(device.read(offsetOf(sector), (int) length));
        return Optional.of(new SectorDescriptor(sector, type.get(), bytes));
    }

    /** Seals a descriptor and writes it, padded to whole sectors. */
    public void write(long sector, Bytes descriptor) throws IOException {
        Bytes padded = Bytes.zeroed((int) Extent.roundUp(descriptor.length(), blockSize));
        padded.put(0, descriptor);
        device.write(offsetOf(sector), Tag.seal(padded, sector).array());
    }

    public Finding finding(UdfProblem problem, long sector, String message) {
        return problem.at(offsetOf(sector), message);
    }

    /** Logs a finding at a sector. */
    public void report(UdfProblem problem, long sector, String message) {
        findings.add(finding(problem, sector, message));
    }

    /** The findings of one kind that readers have reported so far. */
    public List<Finding> findingsOf(UdfProblem problem) {
        return findings.all().stream().filter(problem::isKindOf).toList();
    }

    /** Writes a descriptor that was sealed for another sector. Bytes that are already right are not written. */
    public void writeMoved(long sector, Bytes descriptor) throws IOException {
        Bytes copy = descriptor.copy();
        Tag.relocate(copy, sector);
        device.update(offsetOf(sector), copy.array());
    }

    /** The last sector of the image. If the device holds a volume set, this is the last sector of its first image. */
    public long last() {
        return device.segments().isEmpty()
                ? sectors() - 1
                : Math.min(sectors(), device.segments().get(0).range().end() / blockSize) - 1;
    }
}
