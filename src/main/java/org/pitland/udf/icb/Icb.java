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
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.IndirectEntry;
import org.pitland.udf.descriptor.Tag;

/**
 * An information control block (ICB) and its prevailing entry. With strategy 4 an ICB is one block. With strategy 4096
 * it is a chain, in which each entry is followed by a block that is blank, ends the chain, or points to the next
 * version of the entry.
 *
 * @param address the first block, which is what file identifiers point to
 * @param location the block of the prevailing entry
 * @param bytes the whole block at {@code location}
 * @param blocks every block of the chain in order, including a blank block at its end
 */
public record Icb(BlockAddress address, BlockAddress location, Bytes bytes, List<BlockAddress> blocks) {
    /** The limit is high, because on write-once media the chain grows with each save that changes the file. */
    private static final int MAX_CHAIN = 1 << 16;

    /** An ICB of one block. */
    public Icb(BlockAddress address, Bytes bytes) {
        this(address, address, bytes, List.of(address));
    }

    public static Icb read(AddressSpace space, BlockAddress address) throws IOException {
        Bytes bytes = space.read(address);
        if (!Tag.is(DescriptorType.INDIRECT_ENTRY, bytes) && !isChained(bytes)) {
            return new Icb(address, bytes);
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

    /**
     * Whether an entry was recorded after the file set that is being read. On WORM media Pitland sets each entry's
     * checkpoint to the number of its file set plus one.
     */
    private static boolean isLaterThanWanted(AddressSpace space, Bytes entry) {
        FileEntry form = space.fileSet().isPresent() ? FileEntry.formOf(entry).orElse(null) : null;
        return form != null
                && form.checkpoint.get(entry) > space.fileSet().getAsLong() + 1
                && EntityId.is(EntityId.PITLAND, form.implementation.in(entry));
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

    /** The extent that a pointer to this ICB records. */
    public FileExtent extent() {
        return FileExtent.recorded((long) IcbTag.blocksFor(strategy()) * bytes.length(), address);
    }
}
