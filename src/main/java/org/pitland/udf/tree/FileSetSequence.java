package org.pitland.udf.tree;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.AddressSpace;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.FileSet;
import org.pitland.volume.edit.Protection;

/**
 * The file set descriptor sequence (ECMA-167 4/8.3.1). Most volumes have one file set. A WORM volume gains one with
 * each save.
 *
 * @param descriptors the file set descriptors in recorded order, and the terminator if there is one
 * @param chosen the number of the file set that is being read; empty for the newest
 */
public record FileSetSequence(List<FileExtent> extents, List<Descriptor> descriptors, OptionalLong chosen) {
    private static final int MAX_DESCRIPTORS = 1 << 16;

    /** A file set descriptor, or the terminator. */
    public record Descriptor(BlockAddress address, Bytes bytes) {
        public boolean isFileSet() {
            return Tag.is(DescriptorType.FILE_SET, bytes);
        }

        public long number() {
            return FileSetDescriptor.SET_NUMBER.get(bytes);
        }

        private long version() {
            return FileSetDescriptor.DESCRIPTOR_NUMBER.get(bytes);
        }

        public Optional<BlockAddress> systemStreams() {
            return AllocationDescriptor.target(FileSetDescriptor.SYSTEM_STREAMS.in(bytes));
        }

        BlockAddress root() {
            return AllocationDescriptor.startOf(FileSetDescriptor.ROOT.in(bytes));
        }
    }

    public static FileSetSequence read(LogicalVolume volume) throws IOException {
        FileExtent extent = AllocationDescriptor.LONG.read(LogicalVolumeDescriptor.FILE_SET.in(volume.descriptor()), 0);
        List<FileExtent> extents = new ArrayList<>(List.of(extent));
        Map<BlockAddress, Descriptor> descriptors = new LinkedHashMap<>();
        for (BlockAddress at = extent.start(); !descriptors.containsKey(at) && descriptors.size() < MAX_DESCRIPTORS; ) {
            Descriptor descriptor = descriptorAt(volume, at, descriptors.isEmpty());
            if (descriptor == null) {
                break;
            }
            descriptors.put(at, descriptor);
            FileExtent next = AllocationDescriptor.LONG.read(FileSetDescriptor.NEXT.in(descriptor.bytes), 0);
            at = at.plus(1);
            if (descriptor.isFileSet() && next.length() > 0) {
                extent = next;
                extents.add(next);
                at = next.start();
            } else if (!descriptor.isFileSet()
                    || !extent.blocks(volume.blockSize()).contains(at.block())) {
                break;
            }
        }
        if (descriptors.values().stream().noneMatch(Descriptor::isFileSet)) {
            throw new DamageException(
                    "there is no file set descriptor at " + extents.get(0).start());
        }
        return new FileSetSequence(extents, List.copyOf(descriptors.values()), volume.fileSet());
    }

    /**
     * The descriptor at a block; null where the sequence ends. Damage ends the sequence too, except in the
     * {@code first} descriptor: the volume cannot be read without that one, so it is used if it can be recognised at
     * all.
     */
    private static @Nullable Descriptor descriptorAt(AddressSpace space, BlockAddress address, boolean first)
            throws IOException {
        Bytes bytes;
        try {
            bytes = space.read(address);
        } catch (UnreadableException e) {
            if (first) {
                throw e;
            }
            return null;
        }
        boolean tagged = Tag.is(DescriptorType.FILE_SET, bytes) || Tag.is(DescriptorType.TERMINATOR, bytes);
        if (tagged && Tag.hasValidCrc(bytes)) {
            return new Descriptor(address, bytes);
        }
        Descriptor spare =
                space.mirror().isPresent() ? descriptorAt(space.mirror().get(), address, first) : null;
        if (spare != null) {
            space.report(
                    UdfProblem.METADATA_DAMAGED, address, "the file set descriptor is damaged; its mirror is used");
            return spare;
        }
        boolean recognisable = Tag.IDENTIFIER.get(bytes) == DescriptorType.FILE_SET.id()
                || EntityId.is(EntityId.UDF_DOMAIN, FileSetDescriptor.DOMAIN.in(bytes));
        if (first && !tagged && recognisable && Tag.LOCATION.get(bytes) == address.block()) {
            // Mend the tag in memory, but make sure that the CRC is wrong, so that a check reports and rewrites the
            // block.
            Tag.IDENTIFIER.set(bytes, DescriptorType.FILE_SET.id());
            Tag.CRC.set(bytes, Tag.CRC.get(bytes) ^ (Tag.hasValidCrc(bytes) ? 1 : 0));
            Tag.relocate(bytes, address.block());
            tagged = true;
        }
        if (tagged && first) {
            space.report(UdfProblem.DESCRIPTOR_CRC, address, "the file set descriptor has a wrong tag or CRC");
            return new Descriptor(address, bytes);
        }
        return null;
    }

    /** The newest descriptor of each file set, by number. */
    public NavigableMap<Long, Descriptor> prevailing() {
        NavigableMap<Long, Descriptor> newest = new TreeMap<>();
        for (Descriptor descriptor : descriptors) {
            if (descriptor.isFileSet()) {
                newest.merge(
                        descriptor.number(), descriptor, (one, other) -> other.version() > one.version() ? other : one);
            }
        }
        return newest;
    }

    /** The descriptor of the chosen file set, by default the one with the highest number (UDF 2.3.2). */
    public Descriptor current() {
        NavigableMap<Long, Descriptor> all = prevailing();
        return requireNonNull(all.get(chosen.orElse(all.lastKey())));
    }

    /**
     * The write-protect flags that apply to a file set: those of its own descriptor and those of the logical volume.
     */
    public static int protectionFlags(LogicalVolume volume, Bytes fileSet) {
        Bytes domain = LogicalVolumeDescriptor.DOMAIN.in(volume.descriptor());
        int own = EntityId.DOMAIN_FLAGS.getInt(FileSetDescriptor.DOMAIN.in(fileSet));
        // On WORM, a hard flag without the soft flag only marks the file set as final. The next save records a new one.
        int flags = EntityId.DOMAIN_FLAGS.getInt(domain) | (volume.isWorm() && own == EntityId.HARD_PROTECT ? 0 : own);
        return flags & (EntityId.HARD_PROTECT | EntityId.SOFT_PROTECT);
    }

    public BlockAddress root() {
        return current().root();
    }

    /** Each file set as users see it. */
    public List<FileSet> describe(LogicalVolume volume) throws IOException {
        List<FileSet> sets = new ArrayList<>();
        for (Descriptor descriptor : prevailing().values()) {
            FileNode root = FileNode.read(volume.asOf(descriptor.number()), descriptor.root());
            sets.add(new FileSet(
                    descriptor.number(),
                    FileSetDescriptor.FILE_SET_ID.get(descriptor.bytes),
                    Timestamp.read(FileSetDescriptor.RECORDED.in(descriptor.bytes)),
                    EntityId.IDENTIFIER.get(root.form().implementation.in(root.bytes())),
                    protectionOf(EntityId.DOMAIN_FLAGS.getInt(FileSetDescriptor.DOMAIN.in(descriptor.bytes)))));
        }
        return sets;
    }

    public static Protection protectionOf(int flags) {
        return (flags & EntityId.HARD_PROTECT) != 0 ? Protection.HARD : flags != 0 ? Protection.SOFT : Protection.NONE;
    }
}
