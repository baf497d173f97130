package org.pitland.udf.inspect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.ExtendedAttribute;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.udf.tree.FileTree;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;

/**
 * Builds the descriptor tree from the file set down: entries, identifiers, streams and data. A node's children are read
 * only when they are asked for.
 */
public final class FileStructures {
    private final LogicalVolume volume;
    private final StructureFactory factory;

    public FileStructures(LogicalVolume volume) {
        this.volume = volume;
        factory = new StructureFactory(volume);
    }

    public Structure fileSet(@Nullable Structure parent) {
        return new Structure(parent, "File Set").withChildren(this::fileSetParts);
    }

    private List<Structure> fileSetParts(Structure parent) throws IOException {
        FileSetSequence sets = FileSetSequence.read(volume);
        List<Structure> children = new ArrayList<>();
        for (FileSetSequence.Descriptor descriptor : sets.descriptors()) {
            children.add(factory.block(parent, descriptor.address(), BlockUse.VOLUME));
        }
        for (FileExtent extent : sets.extents()) {
            if (extent.length() > volume.blockSize()
                    && !(volume.partition(extent.start().partition()) instanceof VirtualPartition)) {
                children.add(new Structure(parent, "File Set Extent")
                        .withBlocks(BlockUse.RESERVED, factory.rangesOf(List.of(extent))));
            }
        }
        children.add(root(parent, sets.root()));
        Optional<BlockAddress> streams = sets.current().systemStreams();
        if (streams.isPresent()) {
            children.add(entry(parent, streams.get()).withDetail("system stream directory"));
        }
        return children;
    }

    /** The node of an entry, with the same ancestors as when the tree is opened from the top. */
    public Structure of(FileTree tree, Entry wanted) throws IOException {
        Entry at = tree.root();
        Structure node = root(fileSet(null), BlockAddress.unpack(at.id()));
        for (String name : wanted.path().names()) {
            Directory directory = tree.directory(at);
            FileIdentifierRecord identifier = directory.find(name).orElseThrow(() -> Lookup.missing(wanted.path()));
            node = identifier(node, directory, identifier);
            at = tree.child(at, name).orElseThrow();
            node = at.kind() == EntryKind.DAMAGED ? node : entry(node, identifier.target());
        }
        return node;
    }

    private Structure root(Structure parent, BlockAddress address) throws IOException {
        return entry(parent, address)
                .withPath(EntryPath.ROOT)
                .withDetail("root directory")
                .withScan(new UdfEntryScan(factory, address));
    }

    private Structure entry(Structure parent, BlockAddress address) throws IOException {
        FileNode node = FileNode.read(volume, address);
        return factory.entry(parent, node, BlockUse.ENTRY).withChildren(self -> partsOf(self, node));
    }

    private List<Structure> partsOf(Structure parent, FileNode node) throws IOException {
        Allocation allocation = node.allocation(volume);
        List<Structure> parts = factory.chainAndContinuations(parent, node.icb(), allocation, BlockUse.ENTRY);
        if (node.size() > 0 || !allocation.extents().isEmpty()) {
            parts.add(content(parent, node, allocation));
        }
        for (Optional<BlockAddress> owned : List.of(node.attributeFile(), node.streamDirectory())) {
            if (owned.isPresent()) {
                parts.add(entry(parent, owned.get()));
            }
        }
        if (node.isDirectory()) {
            Directory directory = Directory.read(volume, node);
            for (FileIdentifierRecord identifier : directory.identifiers()) {
                parts.add(identifier(parent, directory, identifier));
            }
        }
        return parts;
    }

    private Structure content(Structure parent, FileNode node, Allocation allocation) throws IOException {
        List<ByteRange> bytes = node.dataRanges(volume);
        int partition = node.address().partition();
        Structure content = switch (node.fileType()) {
            case FileType.SYMBOLIC_LINK -> factory.of(parent, PathComponent.PATHNAME, bytes, partition);
            case FileType.EXTENDED_ATTRIBUTES -> factory.of(parent, ExtendedAttribute.SPACE, bytes, partition);
            default -> new Structure(parent, node.isDirectory() ? "Directory" : "Data").withBytes(bytes);
        };
        int extents = allocation.extents().size();
        String where = node.isEmbedded() ? "embedded" : extents + (extents == 1 ? " extent" : " extents");
        BlockUse use = node.isDirectory() ? BlockUse.DIRECTORY : BlockUse.DATA;
        return content.withDetail(Sizes.rounded(node.size()) + ", " + where)
                .withBlocks(use, factory.rangesOf(allocation.extents()));
    }

    private Structure identifier(Structure parent, Directory directory, FileIdentifierRecord identifier)
            throws IOException {
        int length = identifier.bytes().length();
        List<ByteRange> bytes = directory.content().locate(identifier.position(), length);
        int partition = directory.node().address().partition();
        Structure node = factory.of(parent, FileIdentifier.LAYOUT, bytes, partition);
        if (!identifier.isLive()) {
            return node.withDetail(identifier.has(FileIdentifier.PARENT) ? "parent" : identifier.name() + " (deleted)");
        }
        BlockAddress target = identifier.target();
        node.withDetail(identifier.name()).withChildren(self -> List.of(entry(self, target)));
        if (directory.node().fileType() == FileType.STREAM_DIRECTORY) {
            return node.withDetail(identifier.name() + " (stream)");
        }
        EntryPath folder = parent.path().orElse(EntryPath.ROOT);
        folder.checkDepth();
        return node.withPath(folder.child(identifier.name()));
    }
}
