package org.pitland.udf.icb;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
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
 */
public record Allocation(List<FileExtent> extents, List<BlockAddress> continuations) {
    public static final Allocation NONE = new Allocation(List.of(), List.of());

    private static final int MAX_EXTENTS = 1 << 21;

    /** Reads an entry's extents. {@code first} is the entry's own field of allocation descriptors. */
    public static Allocation read(AddressSpace space, Icb icb, Bytes first) throws IOException {
        List<FileExtent> extents = new ArrayList<>(1);
        Set<BlockAddress> continuations = new LinkedHashSet<>();
        follow(space, icb, first, extents, continuations);
        return new Allocation(extents, List.copyOf(continuations));
    }

    /**
     * Like {@link #read}, but if the list is damaged, passes the reason to {@code onDamage} and returns the extents
     * before that.
     */
    public static Allocation readAsFarAsPossible(AddressSpace space, FileNode node, Consumer<String> onDamage)
            throws IOException {
        List<FileExtent> extents = new ArrayList<>(1);
        Set<BlockAddress> continuations = new LinkedHashSet<>();
        try {
            follow(space, node.icb(), node.form().descriptors.in(node.bytes()), extents, continuations);
        } catch (UnreadableException e) {
            onDamage.accept(String.valueOf(e.getMessage()));
        }
        return new Allocation(extents, List.copyOf(continuations));
    }

    private static void follow(
            AddressSpace space, Icb icb, Bytes first, List<FileExtent> extents, Set<BlockAddress> continuations)
            throws IOException {
        int code = IcbTag.formCode(icb.bytes());
        if (code == AllocationDescriptor.EMBEDDED) {
            return;
        }
        AllocationDescriptor form = AllocationDescriptor.of(code)
                .orElseThrow(() ->
                        new DamageException("the entry at " + icb.location() + " has an unknown kind of allocation"));
        Bytes rest = first;
        while (rest.length() >= form.size()) {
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
    }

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
