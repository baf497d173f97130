package org.pitland.udf.disc;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.Tag;

/**
 * Changes a session's volume descriptors, in both sequences. Changes are held in memory until {@link #flush}, because a
 * partition that grows during the edit may cover the place where a sequence lay.
 */
public final class VolumeDescriptorUpdate {
    private final Disc disc;
    private final VolumeDescriptorSequence main;
    private final VolumeDescriptorSequence reserve;
    private final Set<SectorDescriptor> changed = new LinkedHashSet<>();

    /** The descriptors are changed within {@code session} itself, so the session shows the changes at once. */
    public VolumeDescriptorUpdate(Session session) {
        disc = session.disc();
        main = session.main();
        reserve = session.reserve();
    }

    /** Applies a change to the prevailing descriptor of a type in the main sequence and in the reserve. */
    public void change(DescriptorType type, Predicate<Bytes> which, Consumer<Bytes> change) {
        for (VolumeDescriptorSequence sequence : List.of(main, reserve)) {
            sequence.prevailing(type, found -> Tag.hasValidCrc(found.bytes()) && which.test(found.bytes()))
                    .ifPresent(descriptor -> {
                        Bytes before = descriptor.bytes().copy();
                        change.accept(descriptor.bytes());
                        if (!descriptor.bytes().sameAs(before)) {
                            Tag.updateChecksums(descriptor.bytes());
                            changed.add(descriptor);
                        }
                    });
        }
    }

    public void change(DescriptorType type, Consumer<Bytes> change) {
        change(type, any -> true, change);
    }

    /** Writes a whole sequence into one new extent, without its pointers. Call this after the last change. */
    public void move(VolumeDescriptorSequence sequence, Extent extent) throws IOException {
        disc.device().place(disc.rangeOf(extent), Fill.ZEROS, 0);
        long sector = extent.start();
        for (SectorDescriptor descriptor : sequence.descriptors()) {
            changed.remove(descriptor);
            if (descriptor.type() != DescriptorType.VOLUME_POINTER) {
                disc.writeMoved(sector, descriptor.bytes());
                sector += disc.sectorsOf(descriptor).length();
            }
        }
    }

    public void flush() throws IOException {
        for (SectorDescriptor descriptor : changed) {
            byte[] bytes = descriptor.bytes().toArray();
            disc.device().write(disc.offsetOf(descriptor.sector()), bytes);
        }
    }
}
