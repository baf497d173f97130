package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.descriptor.Petscii;
import org.pitland.cbm.descriptor.SideSector;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.text.Text;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;

/** Builds the descriptor tree of a Commodore image. Each node's children are read only when they are asked for. */
public final class CbmStructures {
    private final CbmImage image;

    public CbmStructures(CbmImage image) {
        this.image = image;
    }

    public List<Structure> all() throws IOException {
        if (image.table().isEmpty()) {
            return folder(null, image.roots().get(0));
        }
        CmdPartitionTable table = image.table().get();
        DosStructureFactory nodes = new DosStructureFactory(image.sectors(), Optional.empty());
        List<ByteRange> blocks = Sectors.rangesOf(table.blocks());
        long end = Sectors.offsetOf(image.sectors().count());
        ByteRange system = ByteRange.between(Sectors.offsetOf(table.areaStart()), end);
        return List.of(
                new Structure(null, "System Area")
                        .withBlocks(BlockUse.RESERVED, List.of(system))
                        .withChildren(self ->
                                List.of(nodes.owning(self, SystemArea.DEVICE, table.deviceBlock(), BlockUse.VOLUME))),
                area(null, "Partition Table", "", BlockUse.DIRECTORY, blocks)
                        .withPath(EntryPath.ROOT)
                        .withChildren(self -> {
                            Structure first = nodes.at(
                                    self, SystemArea.ENTRY, table.slots().get(0));
                            List<Structure> entries = new ArrayList<>(List.of(first.withDetail("the system area")));
                            table.partitions().forEach(partition -> entries.add(partition(self, nodes, partition)));
                            return entries;
                        }));
    }

    private Structure partition(Structure parent, DosStructureFactory nodes, CmdPartition partition) {
        return entry(nodes.at(parent, SystemArea.ENTRY, partition.place().start()), partition)
                .withChildren(self -> {
                    if (partition.directory().isPresent()) {
                        return folder(self, partition.directory().get());
                    }
                    List<ByteRange> blocks = partition.fits() ? List.of(partition.range()) : List.of();
                    return List.of(area(self, "Data", count(partition.blocks()), BlockUse.DATA, blocks));
                });
    }

    private static Structure entry(Structure node, CbmEntry listed) {
        return node.withDetail(listed.path().name()).withPath(listed.path()).withBlocks(BlockUse.ENTRY, List.of());
    }

    /** A node that owns some blocks, and has all their bytes as its own. */
    private static Structure area(
            @Nullable Structure parent, String title, String detail, BlockUse use, List<ByteRange> blocks) {
        return new Structure(parent, title).withDetail(detail).withBytes(blocks).withBlocks(use, blocks);
    }

    static String count(int blocks) {
        return Text.count(blocks, "block");
    }

    private List<Structure> folder(@Nullable Structure parent, DosDirectory directory) throws IOException {
        BamStructures bamNodes = new BamStructures(directory.disk());
        List<Structure> nodes = new ArrayList<>(List.of(bamNodes.header(parent, directory)));
        if (directory.isRoot()) {
            nodes.add(bamNodes.bam(parent));
            bamNodes.reserved(parent).ifPresent(nodes::add);
        }
        List<ByteRange> blocks = Sectors.rangesOf(directory.entryBlocks());
        // A walk notices a loop by a node's offset. A directory without blocks has no offset, so it is given no
        // children.
        String size = count(directory.entryBlocks().size());
        Structure node =
                area(parent, "Directory", size, BlockUse.DIRECTORY, blocks).withPath(directory.path());
        nodes.add(blocks.isEmpty() ? node : node.withChildren(self -> directoryBlocks(self, directory)));
        return nodes;
    }

    private List<Structure> directoryBlocks(Structure parent, DosDirectory directory) {
        DosStructureFactory nodes = DosStructureFactory.on(directory.disk());
        Map<Long, DosFile> files = directory.files().stream()
                .collect(Collectors.toMap(file -> file.place().start(), file -> file));
        return directory.entryBlocks().stream()
                .map(block -> nodes.at(parent, DosEntry.BLOCK, Sectors.offsetOf(block))
                        .withDetail(directory.disk().nameOf(block)
                                + (directory.border().contains(block) ? ", the GEOS border" : ""))
                        .withChildren(self -> entries(self, nodes, block, files)))
                .toList();
    }

    private List<Structure> entries(Structure parent, DosStructureFactory nodes, int block, Map<Long, DosFile> files)
            throws IOException {
        List<Structure> entries = new ArrayList<>();
        for (long slot : DosEntry.offsetsIn(block)) {
            DosFile file = files.get(slot);
            Bytes bytes = image.sectors().entryAt(slot);
            Structure node = nodes.at(parent, DosEntry.LAYOUT, slot);
            if (file != null) {
                entries.add(entry(node, file).withChildren(self -> contents(self, file)));
            } else if (!bytes.isZero()) {
                entries.add(node.withDetail(Petscii.COMMODORE.toHost(DosEntry.NAME.get(bytes)) + " (deleted)"));
            }
        }
        return entries;
    }

    private List<Structure> contents(Structure parent, DosFile file) throws IOException {
        if (file.form() == DosFile.Form.SUBDIRECTORY && file.directory().isEmpty()) {
            throw new DamageException(file.folderFault().orElseThrow());
        }
        List<Structure> nodes = new ArrayList<>();
        for (DosFile.Part part : file.parts()) {
            if (part.chain().size() > 0) {
                nodes.add(part(parent, file, part));
            }
        }
        if (file.directory().isPresent()) {
            nodes.addAll(folder(parent, file.directory().get()));
        }
        return nodes;
    }

    private Structure part(Structure parent, DosFile file, DosFile.Part part) throws IOException {
        DosStructureFactory nodes = DosStructureFactory.on(file.disk());
        Chain chain = part.chain();
        List<ByteRange> blocks = Sectors.rangesOf(chain.blocks());
        String detail = count(chain.size()) + (chain.isWhole() ? "" : "; it " + chain.describeFault(file.disk()));
        return switch (part.role()) {
            case INFO -> nodes.owning(parent, Geos.INFO, chain.first(), BlockUse.ENTRY);
            case INDEX -> nodes.owning(parent, Geos.INDEX, chain.first(), BlockUse.ENTRY);
            case PARTITION ->
                area(parent, "Partition", detail, file.isFolder() ? BlockUse.RESERVED : BlockUse.DATA, blocks);
            case SIDE_SECTORS ->
                new Structure(parent, "Side Sectors")
                        .withDetail(detail)
                        .withBlocks(BlockUse.ENTRY, blocks)
                        .withChildren(self -> {
                            List<Structure> sides = new ArrayList<>();
                            for (int block : chain.blocks()) {
                                boolean isSuper = sides.isEmpty()
                                        && SideSector.isSuper(file.disk().bytesOf(block));
                                sides.add(nodes.block(self, isSuper ? SideSector.SUPER : SideSector.LAYOUT, block));
                            }
                            return sides;
                        });
            case DATA, RECORD ->
                new Structure(parent, part.role() == DosFile.Role.DATA ? "Data" : "Record " + part.number())
                        .withDetail(detail)
                        .withBytes(DosFileContent.rangesOf(part, image.sectors()))
                        .withBlocks(BlockUse.DATA, blocks)
                        .withChildren(self -> chain.blocks().stream()
                                .map(block -> nodes.block(self, ChainBlock.LAYOUT, block))
                                .toList());
        };
    }

    /** The topmost node that has a path. For every path but the root, that node is the directory entry. */
    public Structure of(EntryPath path) throws IOException {
        Deque<Structure> pending = new ArrayDeque<>(all());
        while (!pending.isEmpty()) {
            Structure node = pending.removeFirst();
            Optional<EntryPath> nodePath = node.path();
            if (nodePath.equals(Optional.of(path))) {
                return node;
            }
            if (nodePath.filter(path::startsWith).isPresent()) {
                pending.addAll(node.children());
            }
        }
        throw Lookup.missing(path);
    }

    /** A node that shows any block of a disk as a block of a chain, so that the user can follow its link. */
    public Optional<Structure> block(int block) throws IOException {
        for (DosDirectory root : image.roots()) {
            if (root.disk().contains(block)) {
                Structure node = DosStructureFactory.on(root.disk()).block(null, ChainBlock.LAYOUT, block);
                return Optional.of(node.withDetail("in no chain"));
            }
        }
        return Optional.empty();
    }
}
