package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.IsoStructures;
import org.pitland.volume.structure.StructureIndex;

/**
 * Writes all path tables again from the directories. Each table stays in its sectors, and the repair fails if it
 * cannot.
 */
public final class PathTableRepair {
    private PathTableRepair() {}

    public static void apply(IsoImage image) throws IOException {
        StructureIndex owners = new StructureIndex(new IsoStructures(image).all());
        owners.advance(Integer.MAX_VALUE);
        SectorAllocator none = new SectorsFrom(IsoFreeSpace.MAX_SECTORS);
        for (Hierarchy hierarchy : image.hierarchies()) {
            for (Hierarchy.PathTableCopy copy : hierarchy.pathTables()) {
                ByteRange range = copy.range();
                boolean early = range.start() / SECTOR - hierarchy.origin() <= IsoDescriptor.FIRST_SECTOR;
                boolean outside = early || range.end() > image.device().size();
                if (copy.recorded() && (outside || owners.claimsIn(range).size() > 1)) {
                    throw new DamageException("a path table's place is not its own");
                }
            }
            EditableHierarchy tree = EditableHierarchy.read(image, hierarchy);
            tree.pathTablesStale = true;
            Arrangement.write(tree, image.device(), none);
            hierarchy.writeDescriptors(image.device());
        }
    }
}
