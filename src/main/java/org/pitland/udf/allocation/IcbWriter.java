package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.AccessType;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.IndirectEntry;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.LogicalVolume;

/**
 * Allocates and writes information control blocks. With strategy 4 an entry is rewritten in place. With strategy 4096,
 * an entry that can no longer be rewritten gets a successor, and the blank block after the old entry points to it (UDF
 * 6.6).
 */
record IcbWriter(EditContext context) {
    /** Takes the blocks of a new ICB. In a volume set they may lie on another member than the preferred one. */
    List<BlockAddress> allocate(int preferred, int strategy) throws IOException {
        return allocateIn(context.blocks().partitionWithRoom(preferred, IcbTag.blocksFor(strategy)), strategy);
    }

    /** With strategy 4096 the second block gets a terminal entry, except on WORM, where it must stay blank. */
    private List<BlockAddress> allocateIn(int partition, int strategy) throws IOException {
        BlockAddress first = context.blocks().allocateRun(partition, IcbTag.blocksFor(strategy));
        if (strategy != IcbTag.STRATEGY_4096) {
            return List.of(first);
        }
        BlockAddress slot = first.plus(1);
        LogicalVolume volume = context.volume();
        if (volume.partition(partition).underlying().accessType() != AccessType.WRITE_ONCE
                || volume.vat().isPresent()) {
            Bytes terminal = slotEntry(DescriptorType.TERMINAL_ENTRY, FileType.TERMINAL, 1);
            context.blocks().write(slot, Tag.seal(terminal, slot.block()));
        }
        return List.of(first, slot);
    }

    private Bytes slotEntry(DescriptorType type, int fileType, long priorEntries) {
        Bytes entry = context.tags().begin(type, context.blockSize());
        IcbTag.begin(entry, IcbTag.STRATEGY_4096, fileType);
        IcbTag.PRIOR_ENTRIES.set(IcbTag.of(entry), priorEntries);
        return entry;
    }

    /** Returns the ICB with a location that may be written: unchanged, or extended by a successor. */
    Icb makeWritable(Icb icb) throws IOException {
        if (context.blocks().isRewritable(icb.location())) {
            return icb;
        }
        BlockAddress slot = icb.location().plus(1);
        if (icb.strategy() != IcbTag.STRATEGY_4096
                || !context.volume().read(slot).isZero()) {
            throw new RefusedException(
                    "the entry at " + icb.location() + " is on a write-once medium, and has no room for a successor");
        }
        // A file entry may move to another member of a set, but a space table must stay in its own partition.
        List<BlockAddress> successor = FileEntry.formOf(icb.bytes()).isPresent()
                ? allocate(slot.partition(), IcbTag.STRATEGY_4096)
                : allocateIn(slot.partition(), IcbTag.STRATEGY_4096);
        List<BlockAddress> blocks = new ArrayList<>(icb.blocks());
        blocks.addAll(successor);

        Bytes icbTag = IcbTag.of(icb.bytes());
        long prior = IcbTag.PRIOR_ENTRIES.get(icbTag) + 1;
        Bytes indirect = slotEntry(DescriptorType.INDIRECT_ENTRY, FileType.INDIRECT, prior);
        IcbTag.PARENT.in(IcbTag.of(indirect)).put(0, IcbTag.PARENT.in(icbTag));
        FileExtent pointer = FileExtent.recorded((long) successor.size() * context.blockSize(), successor.get(0));
        AllocationDescriptor.LONG.write(IndirectEntry.TARGET.in(indirect), pointer);
        context.blocks().write(slot, Tag.seal(indirect, slot.block()));

        IcbTag.PRIOR_ENTRIES.set(icbTag, prior);
        icb.location().write(IcbTag.PARENT.in(icbTag));
        return new Icb(icb.address(), successor.get(0), icb.bytes(), blocks);
    }

    /** Seals and writes the entry, and returns the ICB as it now is. */
    Icb write(Icb given) throws IOException {
        Icb icb = makeWritable(given);
        long block = icb.location().block();
        context.fileSet().stamp(icb.bytes());
        Tag.relocate(icb.bytes(), block);
        FileEntry.relocateAttributeHeader(icb.bytes());
        context.blocks().write(icb.location(), Tag.seal(icb.bytes(), block));
        return icb;
    }
}
