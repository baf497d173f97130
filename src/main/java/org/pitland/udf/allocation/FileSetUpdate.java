package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.FileSetSequence;

/**
 * Changes the file set descriptor during an edit.
 *
 * <p>On a saved WORM volume the descriptor cannot be rewritten. There each save records a new file set, with the next
 * number, in the blank block that the previous descriptor left for it. The earlier file sets stay readable, because
 * {@link #stamp} marks each entry with the file set that it was written for.
 */
public final class FileSetUpdate {
    private final EditContext context;

    /** The number of the file set that this edit belongs to; empty unless the volume is WORM, saved and not closed. */
    private final OptionalLong newNumber;

    FileSetUpdate(EditContext context) throws IOException {
        this.context = context;
        Optional<LogicalVolume> saved = context.savedVolume();
        newNumber = saved.isPresent() && context.volume().isWorm() ? nextNumber(saved.get()) : OptionalLong.empty();
    }

    private static OptionalLong nextNumber(LogicalVolume saved) throws IOException {
        FileSetSequence sets = FileSetSequence.read(saved);
        return slotAfter(sets, saved).isPresent()
                ? OptionalLong.of(sets.current().number() + 1)
                : OptionalLong.empty();
    }

    /** The blank block in which the sequence can go on, if there is one. */
    private static Optional<BlockAddress> slotAfter(FileSetSequence sets, LogicalVolume volume) throws IOException {
        FileSetSequence.Descriptor last =
                sets.descriptors().get(sets.descriptors().size() - 1);
        FileExtent extent = sets.extents().get(sets.extents().size() - 1);
        Extent blocks = extent.blocks(volume.blockSize());
        boolean within = last.address().partition() == extent.start().partition()
                && blocks.contains(last.address().block());
        BlockAddress slot = within ? last.address().plus(1) : extent.start();
        boolean usable = last.isFileSet()
                && blocks.contains(slot.block())
                && volume.read(slot).isZero();
        return usable ? Optional.of(slot) : Optional.empty();
    }

    /** If this edit belongs to a new file set, records that in a file entry. {@link Icb#read} goes by this mark. */
    void stamp(Bytes entry) {
        FileEntry form = newNumber.isPresent() ? FileEntry.formOf(entry).orElse(null) : null;
        if (form != null) {
            form.checkpoint.set(entry, newNumber.getAsLong() + 1);
            EntityId.setPitland(form.implementation.in(entry));
        }
    }

    /** Applies a change to the current file set descriptor, and writes the result if it differs. */
    public void change(Consumer<Bytes> change) throws IOException {
        LogicalVolume volume = context.volume();
        FileSetSequence sets = FileSetSequence.read(volume);
        BlockAddress address = sets.current().address();
        Bytes descriptor = sets.current().bytes().copy();
        newNumber.ifPresent(number -> FileSetDescriptor.SET_NUMBER.set(descriptor, number));
        change.accept(descriptor);
        Bytes domain = FileSetDescriptor.DOMAIN.in(descriptor);
        if (newNumber.isPresent() && EntityId.DOMAIN_FLAGS.get(domain) == 0) {
            EntityId.DOMAIN_FLAGS.set(domain, EntityId.HARD_PROTECT);
        }
        if (descriptor.sameAs(volume.read(address))) {
            return;
        }
        if (context.blocks().isRewritable(address)) {
            context.blocks().write(address, Tag.updateChecksums(descriptor));
            return;
        }
        BlockAddress slot = slotAfter(sets, volume).orElse(null);
        if (slot == null) {
            throw new RefusedException("this write-once volume has no room left for a newer file set descriptor");
        }
        FileSetDescriptor.DESCRIPTOR_NUMBER.set(descriptor, FileSetDescriptor.DESCRIPTOR_NUMBER.get(descriptor) + 1);
        Timestamp.write(FileSetDescriptor.RECORDED.in(descriptor), context.now());
        // Leave a blank block for the next save's descriptor.
        FileExtent next =
                FileExtent.recorded(volume.blockSize(), context.blocks().allocateBlock(slot.partition()));
        AllocationDescriptor.LONG.write(FileSetDescriptor.NEXT.in(descriptor), next);
        context.blocks().write(slot, Tag.seal(descriptor, slot.block()));
    }

    /**
     * On WORM, records the new file set if no change has done so, and terminates the sequence if the disc is closed.
     */
    void finish() throws IOException {
        if (newNumber.isPresent()) {
            change(descriptor -> {});
        }
        LogicalVolume volume = context.volume();
        Optional<BlockAddress> slot = context.closesDisc() && volume.isWorm()
                ? slotAfter(FileSetSequence.read(volume), volume)
                : Optional.empty();
        if (slot.isPresent()) {
            Bytes terminator = context.tags().begin(DescriptorType.TERMINATOR, volume.blockSize());
            context.blocks().write(slot.get(), Tag.seal(terminator, slot.get().block()));
        }
    }
}
