package org.pitland.udf.inspect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.io.DamageException;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.EntryScan;

/** Tells the blocks that {@link FileStructures} shows for the entry at an address, with those of its streams and attributes. */
record UdfEntryScan(StructureFactory factory, BlockAddress address) implements EntryScan {
    @Override
    public List<EntryScan> run(Claims claims) throws IOException {
        LogicalVolume volume = factory.volume();
        List<EntryScan> names = new ArrayList<>(0);
        List<BlockAddress> pending = new ArrayList<>(1);
        pending.add(address);
        for (int i = 0; i < pending.size(); i++) {
            FileNode node = FileNode.read(volume, pending.get(i));
            if (!claims.isFirstVisit(volume.offsetOf(node.icb().location()))) {
                continue;
            }
            claimBlocks(node.icb().blocks(), claims);
            Allocation allocation = node.allocation(volume);
            claimBlocks(allocation.continuations(), claims);
            claims.add(node.isDirectory() ? BlockUse.DIRECTORY : BlockUse.DATA, factory.rangesOf(allocation.extents()));
            node.attributeFile().ifPresent(pending::add);
            node.streamDirectory().ifPresent(pending::add);
            if (node.isDirectory()) {
                for (FileIdentifierRecord identifier :
                        Directory.read(volume, node).identifiers()) {
                    if (identifier.isLive() && node.fileType() == FileType.STREAM_DIRECTORY) {
                        pending.add(identifier.target());
                    } else if (identifier.isLive()) {
                        names.add(new UdfEntryScan(factory, identifier.target()));
                    }
                }
            }
        }
        return names;
    }

    private void claimBlocks(List<BlockAddress> blocks, Claims claims) throws DamageException {
        for (BlockAddress block : blocks) {
            claims.add(
                    BlockUse.ENTRY,
                    factory.volume().locate(block, 0, factory.volume().blockSize()));
        }
    }
}
