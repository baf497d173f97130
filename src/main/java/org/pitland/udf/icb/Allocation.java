package org.pitland.udf.icb;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AllocationExtentDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.Tag;

/**
 * An entry's allocation descriptors, followed through their continuations (ECMA-167 4/12).
 *
 * @param continuations the blocks of the allocation extent descriptors, which hold what the entry has no room for
 * @param damage why the list breaks off after these extents; null if it is complete
 */
public record Allocation(
        List<FileExtent> extents,
        List<BlockAddress> continuations,
        @Nullable UnreadableException damage) {
    public static final Allocation NONE = new Allocation(List.of(), List.of(), null);
    private static final int MAX_EXTENTS = 1 << 21;

    /** Reads all of an entry's extents, or fails. {@code first} is the entry's own field of allocation descriptors. */
    public static Allocation read(AddressSpace space, Icb icb, Bytes first) throws IOException {
        Allocation allocation = readUpToDamage(space, icb, first);
        if (allocation.damage != null) {
            throw allocation.damage;
        }
        return allocation;
    }

    public static Allocation readUpToDamage(AddressSpace space, Icb icb, Bytes first) throws IOException {
        int code = IcbTag.formCode(icb.bytes());
        if (code == AllocationDescriptor.EMBEDDED) {
            return NONE;
        }
        List<FileExtent> extents = new ArrayList<>(1);
        Set<BlockAddress> continuations = new LinkedHashSet<>();
        try {
            AllocationDescriptor form = AllocationDescriptor.of(code).orElse(null);
            if (form == null) {
                throw new DamageException("the entry at " + icb.location() + " has an unknown kind of allocation");
            }
            for (Bytes rest = first; rest.length() >= form.size(); ) {
                FileExtent extent = form.read(rest, icb.location().partition());
                rest = rest.from(form.size());
                if (extent.length() == 0) {
                    break;
                }
                if (extent.type() != FileExtent.Type.CONTINUATION) {
                    extents.add(extent);
                } else if (!continuations.contains(extent.start())
                        && extents.size() + continuations.size() <= MAX_EXTENTS) {
                    rest = continuation(space, extent.start());
                    continuations.add(extent.start());
                } else {
                    throw new DamageException(
                            "the extents of the entry at " + icb.location() + " loop, or are more than " + MAX_EXTENTS);
                }
            }
            return new Allocation(extents, continuations.isEmpty() ? List.of() : List.copyOf(continuations), null);
        } catch (UnreadableException damage) {
            return new Allocation(extents, List.copyOf(continuations), damage);
        }
    }

    /** The descriptors in a continuation block, from the mirror if the block is damaged. */
    private static Bytes continuation(AddressSpace space, BlockAddress address) throws IOException {
        Bytes block = space.read(address);
        if (Tag.is(DescriptorType.ALLOCATION_EXTENT, block) && Tag.hasValidCrc(block)) {
            return AllocationExtentDescriptor.descriptorsIn(block);
        }
        Optional<AddressSpace> mirror = space.mirror();
        if (mirror.isPresent()) {
            return continuation(mirror.get(), address);
        }
        throw new DamageException("the list of extents at " + address + " is damaged");
    }
}
