package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.Map;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.IsoStructures;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.volume.structure.StructureIndex;

/** Writes all path tables again from the directories, in the sectors that they have. */
public final class PathTableRepair implements SectorAllocator {
    private PathTableRepair() {}

    public static void apply(IsoImage image) throws IOException {
        StructureIndex owners = new StructureIndex(new IsoStructures(image).all());
        owners.advance(Integer.MAX_VALUE);
        for (Hierarchy hierarchy : image.hierarchies()) {
            for (NumberField pointer : hierarchy.form().pathTables) {
                long block = pointer.get(hierarchy.descriptor());
                ByteRange place = new ByteRange(
                        (hierarchy.origin() + block) * SECTOR,
                        hierarchy.form().pathTableSize.get(hierarchy.descriptor()));
                if (block != 0
                        && (place.end() > image.device().size()
                                || block <= IsoDescriptor.FIRST_SECTOR
                                || owners.ownersIn(place).size() > 1)) {
                    throw new DamageException("a path table's place is not its own");
                }
            }
            EditableHierarchy tree = EditableHierarchy.read(image, hierarchy);
            tree.pathTablesStale = true;
            new HierarchyWriter(tree, image.device(), new PathTableRepair(), new ByteRange(0, 0)).write();
            for (Map.Entry<Long, Bytes> descriptor : hierarchy.descriptors().entrySet()) {
                image.device()
                        .update(
                                descriptor.getKey() * SECTOR,
                                descriptor.getValue().toArray());
            }
        }
    }

    @Override
    public long take(long count) throws IOException {
        throw new DamageException("a path table does not fit its place");
    }

    @Override
    public void release(ByteRange range) {}

    @Override
    public boolean claim(long sector) {
        return false;
    }
}
