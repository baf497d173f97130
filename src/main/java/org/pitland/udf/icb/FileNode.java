package org.pitland.udf.icb;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.UdfProblem;

/**
 * A file, directory or stream: its ICB, and the form of the file entry in it. Setting a field in {@link #bytes} changes
 * only this copy in memory.
 */
public record FileNode(Icb icb, FileEntry form) {
    /**
     * Reads an entry. If the entry is damaged and the volume has a mirror, the mirror's copy is used. Otherwise an
     * entry with a wrong CRC or tag location is used as it is, and a finding is logged.
     */
    public static FileNode read(AddressSpace space, BlockAddress address) throws IOException {
        Icb icb = Icb.read(space, address);
        Optional<FileEntry> form = FileEntry.formOf(icb.bytes());
        boolean intact = form.isPresent() && Tag.hasValidCrc(icb.bytes());
        if (!intact && space.mirror().isPresent()) {
            FileNode spare = read(space.mirror().get(), address);
            report(space, UdfProblem.METADATA_DAMAGED, icb, "is damaged; its mirror is used");
            return spare;
        }
        if (form.isEmpty()) {
            throw new DamageException("there is no file entry at " + icb.location());
        }
        FileNode node = new FileNode(icb, form.get());
        if (node.size() < 0 || form.get().layout.sizeOf(icb.bytes()) > space.blockSize()) {
            throw new DamageException("the file entry at " + icb.location() + " has impossible lengths");
        }
        if (!intact) {
            report(space, UdfProblem.DESCRIPTOR_CRC, icb, "has a wrong CRC, so what it says may be wrong");
        } else if (Tag.LOCATION.get(icb.bytes()) != icb.location().block()) {
            report(space, UdfProblem.TAG_LOCATION, icb, "gives another location as its own");
        }
        return node;
    }

    private static void report(AddressSpace space, UdfProblem problem, Icb icb, String what) throws DamageException {
        space.report(problem, icb.location(), "the file entry at " + icb.location() + " " + what);
    }

    public BlockAddress address() {
        return icb.address();
    }

    public Bytes bytes() {
        return icb.bytes();
    }

    public int fileType() {
        return IcbTag.fileType(bytes());
    }

    public boolean isDirectory() {
        return fileType() == FileType.DIRECTORY || fileType() == FileType.STREAM_DIRECTORY;
    }

    public long size() {
        return form.informationLength.get(bytes());
    }

    public long uniqueId() {
        return form.uniqueId.get(bytes());
    }

    /** The low 32 bits of the unique ID, which are all that a file identifier records. */
    public long shortUniqueId() {
        return uniqueId() & AllocationDescriptor.UNIQUE_ID.maximum();
    }

    /** The rest of the block after the extended attributes: the room for allocation descriptors or embedded data. */
    public Bytes descriptorArea() {
        return bytes().from(form.descriptors.offsetIn(bytes()));
    }

    public int linkCount() {
        return form.linkCount.getInt(bytes());
    }

    public boolean isEmbedded() {
        return IcbTag.formCode(bytes()) == AllocationDescriptor.EMBEDDED;
    }

    public Optional<BlockAddress> streamDirectory() {
        return form.streamDirectory == null
                ? Optional.empty()
                : AllocationDescriptor.target(form.streamDirectory.in(bytes()));
    }

    public Optional<BlockAddress> attributeFile() {
        return AllocationDescriptor.target(form.attributeIcb.in(bytes()));
    }

    public Allocation allocation(AddressSpace space) throws IOException {
        return Allocation.read(space, icb, form.descriptors.in(bytes()));
    }

    public NodeContent content(AddressSpace space) throws IOException {
        return new NodeContent(space, this);
    }

    /** The ranges of the image that hold the file's bytes. */
    public List<ByteRange> dataRanges(AddressSpace space) throws IOException {
        return content(space).locate(0, size());
    }

    /** A symbolic link's target; empty if the content is no pathname. */
    public Optional<String> linkTarget(AddressSpace space) throws IOException {
        return PathComponent.decode(content(space).readAll(PathComponent.MAX_TARGET_BYTES, "the link"));
    }
}
