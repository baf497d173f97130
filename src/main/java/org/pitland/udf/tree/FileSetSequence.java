package org.pitland.udf.tree;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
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

/** The file set descriptor sequence (ECMA-167 4/8.3.1). */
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

        BlockAddress root() {
            return AllocationDescriptor.LONG
                    .read(FileSetDescriptor.ROOT.in(bytes), 0)
                    .start();
        }
    }

    public static FileSetSequence read(LogicalVolume volume) throws IOException {
        Bytes pointer = LogicalVolumeDescriptor.FILE_SET.in(
                volume.session().logicalVolume().bytes());
        FileExtent extent = AllocationDescriptor.LONG.read(pointer, 0);
        List<FileExtent> extents = new ArrayList<>(List.of(extent));
        Map<BlockAddress, Descriptor> members = new LinkedHashMap<>();
        for (BlockAddress at = extent.start(); !members.containsKey(at) && members.size() < MAX_DESCRIPTORS; ) {
            Descriptor member = memberAt(volume, at, members.isEmpty());
            if (member == null) {
                break;
            }
            members.put(at, member);
            FileExtent next = AllocationDescriptor.LONG.read(FileSetDescriptor.NEXT.in(member.bytes), 0);
            at = at.plus(1);
            if (member.isFileSet() && next.length() > 0) {
                extent = next;
                extents.add(next);
                at = next.start();
            } else if (!member.isFileSet() || !extent.blocks(volume.blockSize()).contains(at.block())) {
                break;
            }
        }
        if (members.values().stream().noneMatch(Descriptor::isFileSet)) {
            throw new DamageException(
                    "there is no file set descriptor at " + extents.get(0).start());
        }
        return new FileSetSequence(extents, List.copyOf(members.values()), volume.fileSet());
    }

    private static @Nullable Descriptor memberAt(AddressSpace space, BlockAddress address, boolean first)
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
        Descriptor spare = space.mirror().isPresent() ? memberAt(space.mirror().get(), address, first) : null;
        if (spare != null) {
            space.disc()
                    .findings()
                    .add(UdfProblem.METADATA_DAMAGED.at(
                            space.offsetOf(address), "the file set descriptor is damaged; its mirror is used"));
            return spare;
        }
        boolean evident = Tag.IDENTIFIER.get(bytes) == DescriptorType.FILE_SET.id()
                || EntityId.IDENTIFIER.get(FileSetDescriptor.DOMAIN.in(bytes)).equals(EntityId.UDF_DOMAIN);
        if (first && !tagged && evident && Tag.LOCATION.get(bytes) == address.block()) {
            // Its CRC is left as it is, or if that holds spoiled, so that a check finds it and seals it.
            Tag.IDENTIFIER.set(bytes, DescriptorType.FILE_SET.id());
            Tag.CRC.set(bytes, Tag.CRC.get(bytes) ^ (Tag.hasValidCrc(bytes) ? 1 : 0));
            Tag.relocate(bytes, address.block());
            tagged = true;
        }
        if (tagged && first) {
            space.disc()
                    .findings()
                    .add(UdfProblem.DESCRIPTOR_CRC.at(
                            space.offsetOf(address), "the file set descriptor has a wrong tag or CRC"));
            return new Descriptor(address, bytes);
        }
        return null;
    }

    /** The newest descriptor of each file set, by number. */
    public NavigableMap<Long, Descriptor> prevailing() {
        NavigableMap<Long, Descriptor> newest = new TreeMap<>();
        descriptors.stream()
                .filter(Descriptor::isFileSet)
                .forEach(member -> newest.merge(
                        member.number(),
                        member,
                        (earlier, later) -> FileSetDescriptor.DESCRIPTOR_NUMBER.get(later.bytes)
                                        > FileSetDescriptor.DESCRIPTOR_NUMBER.get(earlier.bytes)
                                ? later
                                : earlier));
        return newest;
    }

    /** That of the file set chosen, or else of the highest-numbered, which UDF 2.3.2 makes the default. */
    public Descriptor current() {
        NavigableMap<Long, Descriptor> all = prevailing();
        return requireNonNull(all.get(chosen.orElse(all.lastKey())));
    }

    /** The write-protect flags that hold for a file set: its own and its volume's. */
    public static int protectionFlags(LogicalVolume volume, Bytes fileSet) {
        Bytes domain = LogicalVolumeDescriptor.DOMAIN.in(
                volume.session().logicalVolume().bytes());
        int own = EntityId.DOMAIN_FLAGS.getInt(FileSetDescriptor.DOMAIN.in(fileSet));
        // On WORM the hard flag alone seals a file set, and the next save records another.
        int flags = EntityId.DOMAIN_FLAGS.getInt(domain) | (volume.isWorm() && own == EntityId.HARD_PROTECT ? 0 : own);
        return flags & (EntityId.HARD_PROTECT | EntityId.SOFT_PROTECT);
    }

    public BlockAddress root() {
        return current().root();
    }

    /** Each file set as users see it. */
    public List<FileSet> describe(LogicalVolume volume) throws IOException {
        List<FileSet> sets = new ArrayList<>();
        for (Descriptor member : prevailing().values()) {
            FileNode root = FileNode.read(volume.asOf(member.number()), member.root());
            sets.add(new FileSet(
                    member.number(),
                    FileSetDescriptor.FILE_SET_ID.get(member.bytes),
                    Timestamp.read(FileSetDescriptor.RECORDED.in(member.bytes)),
                    EntityId.IDENTIFIER.get(root.form().implementation.in(root.bytes())),
                    protectionOf(EntityId.DOMAIN_FLAGS.getInt(FileSetDescriptor.DOMAIN.in(member.bytes)))));
        }
        return sets;
    }

    public static Protection protectionOf(int flags) {
        return (flags & EntityId.HARD_PROTECT) != 0 ? Protection.HARD : flags != 0 ? Protection.SOFT : Protection.NONE;
    }
}
