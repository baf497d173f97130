package org.pitland.udf.icb;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.IndirectEntry;
import org.pitland.udf.descriptor.Tag;

/**
 * The prevailing entry of an information control block.
 *
 * @param address what pointers to it hold
 * @param location where the prevailing entry is, which differs once indirect entries lead on
 * @param blocks every block of the chain, in order, blank slots included
 */
public record Icb(BlockAddress address, BlockAddress location, Bytes bytes, List<BlockAddress> blocks) {
    /** A write-once file gains a link with each save that changes it. */
    private static final int MAX_CHAIN = 1 << 16;

    public static Icb read(AddressSpace space, BlockAddress address) throws IOException {
        Bytes bytes = space.read(address);
        if (!Tag.is(DescriptorType.INDIRECT_ENTRY, bytes) && !isChained(bytes)) {
            return new Icb(address, address, bytes, List.of(address));
        }
        Set<BlockAddress> blocks = new LinkedHashSet<>();
        BlockAddress location = address;
        Bytes prevailing = bytes;
        for (BlockAddress at = address; ; ) {
            if (!blocks.add(at) || blocks.size() > MAX_CHAIN) {
                throw new DamageException(
                        "the indirect entries from " + address + " loop, or are more than " + MAX_CHAIN);
            }
            Bytes entry = space.read(at);
            if (Tag.is(DescriptorType.INDIRECT_ENTRY, entry)) {
                at = AllocationDescriptor.target(IndirectEntry.TARGET.in(entry)).orElse(null);
            } else if (isDirect(entry) && (at.equals(address) || !isLaterThanWanted(space, entry))) {
                location = at;
                prevailing = entry;
                at = isChained(entry) ? at.plus(1) : null;
            } else {
                at = null;
            }
            if (at == null) {
                return new Icb(address, location, prevailing, List.copyOf(blocks));
            }
        }
    }

    /** On WORM, Pitland gives each entry the number of the file set that it is recorded for, plus one, as its checkpoint. */
    private static boolean isLaterThanWanted(AddressSpace space, Bytes entry) {
        return space.fileSet().isPresent()
                && FileEntry.formOf(entry)
                        .filter(form ->
                                form.checkpoint.get(entry) > space.fileSet().getAsLong() + 1
                                        && EntityId.IDENTIFIER
                                                .get(form.implementation.in(entry))
                                                .equals(EntityId.PITLAND))
                        .isPresent();
    }

    private static boolean isDirect(Bytes entry) {
        return FileEntry.formOf(entry).isPresent() || Tag.is(DescriptorType.SPACE_TABLE, entry);
    }

    private static boolean isChained(Bytes entry) {
        return IcbTag.STRATEGY.get(IcbTag.of(entry)) == IcbTag.STRATEGY_4096 && isDirect(entry);
    }

    public int strategy() {
        return IcbTag.STRATEGY.getInt(IcbTag.of(bytes));
    }
}
