package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.AccessType;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.IndirectEntry;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.icb.Icb;

/** Allocates and writes information control blocks, by either strategy. */
public final class IcbWriter {
    private final EditContext workspace;

    IcbWriter(EditContext workspace) {
        this.workspace = workspace;
    }

    /** The blocks of a new ICB. With strategy 4096 the second ends it, or on write-once media stays blank. */
    List<BlockAddress> allocate(int preferred, int strategy) throws IOException {
        return allocateIn(workspace.near(preferred, IcbTag.blocksFor(strategy)), strategy);
    }

    private List<BlockAddress> allocateIn(int partition, int strategy) throws IOException {
        BlockAddress first = workspace.allocateRun(partition, IcbTag.blocksFor(strategy));
        if (strategy != IcbTag.STRATEGY_4096) {
            return List.of(first);
        }
        BlockAddress slot = first.plus(1);
        if (workspace.volume().partition(partition).underlying().accessType() != AccessType.WRITE_ONCE
                || workspace.volume().vat().isPresent()) {
            workspace.write(
                    slot, Tag.seal(slotEntry(DescriptorType.TERMINAL_ENTRY, FileType.TERMINAL, 1), slot.block()));
        }
        return List.of(first, slot);
    }

    private Bytes slotEntry(DescriptorType type, int fileType, long priorEntries) {
        Bytes entry = workspace.tags().begin(type, workspace.blockSize());
        IcbTag.begin(entry, IcbTag.STRATEGY_4096, fileType);
        IcbTag.PRIOR_ENTRIES.set(IcbTag.of(entry), priorEntries);
        return entry;
    }

    /** The ICB with a place for its entry that may be written: the same, or a successor (UDF 6.6). */
    Icb makeWritable(Icb icb) throws IOException {
        if (workspace.isRewritable(icb.location())) {
            return icb;
        }
        BlockAddress slot = icb.location().plus(1);
        if (icb.strategy() != IcbTag.STRATEGY_4096
                || !workspace.volume().read(slot).isZero()) {
            throw new IOException(
                    "the entry at " + icb.location() + " is on a write-once medium, and has no room for a successor");
        }
        List<BlockAddress> successor = FileEntry.formOf(icb.bytes()).isPresent()
                ? allocate(slot.partition(), IcbTag.STRATEGY_4096)
                : allocateIn(slot.partition(), IcbTag.STRATEGY_4096);
        long prior = IcbTag.PRIOR_ENTRIES.get(IcbTag.of(icb.bytes())) + 1;
        Bytes indirect = slotEntry(DescriptorType.INDIRECT_ENTRY, FileType.INDIRECT, prior);
        IcbTag.PARENT.in(IcbTag.of(indirect)).put(0, IcbTag.PARENT.in(IcbTag.of(icb.bytes())));
        AllocationDescriptor.LONG.write(
                IndirectEntry.TARGET.in(indirect),
                FileExtent.recorded((long) successor.size() * workspace.blockSize(), successor.get(0)));
        workspace.write(slot, Tag.seal(indirect, slot.block()));
        IcbTag.PRIOR_ENTRIES.set(IcbTag.of(icb.bytes()), prior);
        icb.location().write(IcbTag.PARENT.in(IcbTag.of(icb.bytes())));
        List<BlockAddress> blocks = new ArrayList<>(icb.blocks());
        blocks.addAll(successor);
        return new Icb(icb.address(), successor.get(0), icb.bytes(), blocks);
    }

    /** Seals and writes the entry, and returns the ICB as it now is. */
    public Icb write(Icb given) throws IOException {
        Icb icb = makeWritable(given);
        long block = icb.location().block();
        FileEntry form = FileEntry.formOf(icb.bytes()).orElse(null);
        if (form != null && workspace.newFileSet().isPresent()) {
            // By these an earlier file set knows which entries of a chain came after it.
            form.checkpoint.set(icb.bytes(), workspace.newFileSet().getAsLong() + 1);
            EntityId.setPitland(form.implementation.in(icb.bytes()));
        }
        Tag.relocate(icb.bytes(), block);
        FileEntry.relocateAttributeHeader(icb.bytes());
        workspace.write(icb.location(), Tag.seal(icb.bytes(), block));
        return icb;
    }
}
