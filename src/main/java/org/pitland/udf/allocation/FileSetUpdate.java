package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.FileSetSequence;

/** Changes the file set descriptor; on WORM, by giving it a successor, which starts a new file set. */
public final class FileSetUpdate {
    private FileSetUpdate() {}

    /** The number for the next file set of a WORM volume; none if its sequence is ended. */
    static OptionalLong nextNumber(LogicalVolume saved) throws IOException {
        FileSetSequence sets = FileSetSequence.read(saved);
        return slotAfter(sets, saved).isPresent()
                ? OptionalLong.of(sets.current().number() + 1)
                : OptionalLong.empty();
    }

    private static Optional<BlockAddress> slotAfter(FileSetSequence sets, LogicalVolume volume) throws IOException {
        FileSetSequence.Descriptor last =
                sets.descriptors().get(sets.descriptors().size() - 1);
        FileExtent extent = sets.extents().get(sets.extents().size() - 1);
        Extent blocks = extent.blocks(volume.blockSize());
        boolean within = last.address().partition() == extent.start().partition()
                && blocks.contains(last.address().block());
        BlockAddress slot = within ? last.address().plus(1) : extent.start();
        return last.isFileSet()
                        && blocks.contains(slot.block())
                        && volume.read(slot).isZero()
                ? Optional.of(slot)
                : Optional.empty();
    }

    public static void apply(EditContext workspace, Consumer<Bytes> change) throws IOException {
        LogicalVolume volume = workspace.volume();
        FileSetSequence sets = FileSetSequence.read(volume);
        FileSetSequence.Descriptor current = sets.current();
        Bytes descriptor = current.bytes().copy();
        if (workspace.newFileSet().orElse(current.number()) != current.number()) {
            FileSetDescriptor.SET_NUMBER.set(descriptor, workspace.newFileSet().getAsLong());
        }
        change.accept(descriptor);
        Bytes domain = FileSetDescriptor.DOMAIN.in(descriptor);
        if (workspace.newFileSet().isPresent() && EntityId.DOMAIN_FLAGS.get(domain) == 0) {
            EntityId.DOMAIN_FLAGS.set(domain, EntityId.HARD_PROTECT);
        }
        if (descriptor.sameAs(workspace.volume().read(current.address()))) {
            return;
        }
        if (workspace.isRewritable(current.address())) {
            workspace.write(current.address(), Tag.reseal(descriptor));
            return;
        }
        BlockAddress slot = slotAfter(sets, volume)
                .orElseThrow(() ->
                        new IOException("this write-once volume has no room left for a newer file set descriptor"));
        FileSetDescriptor.DESCRIPTOR_NUMBER.set(descriptor, FileSetDescriptor.DESCRIPTOR_NUMBER.get(descriptor) + 1);
        Timestamp.write(FileSetDescriptor.RECORDED.in(descriptor), workspace.now());
        // A blank block for its own successor.
        AllocationDescriptor.LONG.write(
                FileSetDescriptor.NEXT.in(descriptor),
                FileExtent.recorded(volume.blockSize(), workspace.allocateNear(slot.partition(), 1)));
        workspace.write(slot, Tag.seal(descriptor, slot.block()));
    }

    /** Ends a WORM volume's sequence, where its next file set would have stood. */
    static void terminate(EditContext workspace) throws IOException {
        Optional<BlockAddress> slot = slotAfter(FileSetSequence.read(workspace.volume()), workspace.volume());
        if (slot.isPresent()) {
            Bytes terminator = workspace.tags().begin(DescriptorType.TERMINATOR, workspace.blockSize());
            workspace.write(slot.get(), Tag.seal(terminator, slot.get().block()));
        }
    }
}
