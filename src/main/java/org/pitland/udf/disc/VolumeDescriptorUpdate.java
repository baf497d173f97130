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

/** The volume descriptors during an edit. They are held in memory, since a growing partition may cover their place. */
public final class VolumeDescriptorUpdate {
    private final Disc disc;
    private final VolumeDescriptorSequence main;
    private final VolumeDescriptorSequence reserve;
    private final Set<SectorDescriptor> changed = new LinkedHashSet<>();

    /** Changes the session's own copies, which nothing else uses after the edit. */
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
                            Tag.reseal(descriptor.bytes());
                            changed.add(descriptor);
                        }
                    });
        }
    }

    public void change(DescriptorType type, Consumer<Bytes> change) {
        change(type, any -> true, change);
    }

    /** Writes a sequence into another extent, as one piece. Call it after the last change. */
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
            disc.device()
                    .write(
                            disc.offsetOf(descriptor.sector()),
                            descriptor.bytes().toArray());
        }
    }
}
