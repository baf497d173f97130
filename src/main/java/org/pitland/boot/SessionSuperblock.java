package org.pitland.boot;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;

/**
 * xorriso writes a file as if it were a disc with sessions. Each session has volume descriptors of its own, from sector
 * 32 on, and those of the newest are copied to the image's start. xorriso itself reads the session's, so both must agree.
 *
 * @param start the first sector of the newest session
 */
public record SessionSuperblock(long start, int descriptors, Bytes primary) {
    private static final int ALIGNMENT = 32;

    static Optional<SessionSuperblock> find(IsoImage iso) throws IOException {
        long start = ALIGNMENT;
        for (Bytes primary = primaryAt(iso, start);
                iso.start() == 0 && primary.length() > 0;
                primary = primaryAt(iso, start)) {
            if (IsoDescriptor.SINGLE_BYTE
                    .root
                    .in(primary)
                    .sameAs(IsoDescriptor.SINGLE_BYTE.root.in(iso.primary().descriptor()))) {
                return Optional.of(
                        new SessionSuperblock(start, iso.descriptors().size(), primary));
            }
            start = Extent.roundUp(start + Math.max(1, IsoDescriptor.SINGLE_BYTE.spaceSize.get(primary)), ALIGNMENT);
        }
        return Optional.empty();
    }

    private static Bytes primaryAt(IsoImage iso, long start) throws IOException {
        long sector = start + IsoDescriptor.FIRST_SECTOR;
        Bytes bytes = Bytes.readAtMost(iso.device(), sector * SECTOR, SECTOR);
        return iso.identifierAt(sector).equals(IsoDescriptor.STANDARD)
                        && IsoDescriptor.TYPE.get(bytes) == IsoDescriptor.PRIMARY
                ? bytes
                : Bytes.zeroed(0);
    }

    public ByteRange range() {
        return new ByteRange((start + IsoDescriptor.FIRST_SECTOR) * SECTOR, (long) descriptors * SECTOR);
    }

    /** Copies the edited descriptors here. If they no longer fit, these are erased, and xorriso reads the others. */
    void follow(IsoImage edited) throws IOException {
        if (!primaryAt(edited, start).sameAs(primary)) {
            return;
        }
        if (edited.descriptors().size() > descriptors) {
            edited.device().erase(range());
            return;
        }
        for (Map.Entry<Long, Bytes> descriptor : edited.descriptors().entrySet()) {
            Bytes copy = descriptor.getValue().copy();
            long type = IsoDescriptor.TYPE.get(copy);
            if (type == IsoDescriptor.PRIMARY || type == IsoDescriptor.SUPPLEMENTARY) {
                IsoDescriptor.SINGLE_BYTE.spaceSize.set(copy, edited.declaredSectors() - start);
            }
            edited.device().update((start + descriptor.getKey()) * SECTOR, copy.array());
        }
    }
}
