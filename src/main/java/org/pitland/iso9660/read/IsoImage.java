package org.pitland.iso9660.read;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;

/**
 * The ISO 9660 side of a session.
 *
 * @param descriptors by their sectors, the terminator included
 * @param hierarchies the primary first
 */
public record IsoImage(
        OverlayDevice device, long start, SortedMap<Long, Bytes> descriptors, List<Hierarchy> hierarchies) {
    private static final int MAX_DESCRIPTORS = 64;

    /** Empty if the session has no primary volume descriptor. */
    public static Optional<IsoImage> read(OverlayDevice device, long start) throws IOException {
        SortedMap<Long, Bytes> descriptors = descriptorsAt(device, start);
        List<Hierarchy> hierarchies = hierarchiesOf(device, descriptors, 0);
        if (hierarchies.isEmpty()) {
            return Optional.empty();
        }
        // xorriso can give a hybrid image's partition trees of its own, which share the files' data.
        for (ByteRange partition : new Disk(device).partitions()) {
            long origin = partition.start() / SECTOR;
            if (start == 0 && origin > 0 && origin <= 4 * MAX_DESCRIPTORS && partition.start() % SECTOR == 0) {
                hierarchies.addAll(hierarchiesOf(device, descriptorsAt(device, origin), origin));
            }
        }
        return Optional.of(new IsoImage(device, start, descriptors, hierarchies));
    }

    private static SortedMap<Long, Bytes> descriptorsAt(Content device, long start) throws IOException {
        SortedMap<Long, Bytes> found = new TreeMap<>();
        for (long sector = start + IsoDescriptor.FIRST_SECTOR;
                (sector + 1) * SECTOR <= device.size() && found.size() < MAX_DESCRIPTORS;
                sector++) {
            Bytes descriptor = Bytes.of(device.read(sector * SECTOR, SECTOR));
            if (!IsoDescriptor.IDENTIFIER.get(descriptor).equals(IsoDescriptor.STANDARD)) {
                break;
            }
            found.put(sector, descriptor);
            if (IsoDescriptor.TYPE.get(descriptor) == IsoDescriptor.TERMINATOR) {
                break;
            }
        }
        return found;
    }

    private static List<Hierarchy> hierarchiesOf(Content device, SortedMap<Long, Bytes> descriptors, long origin)
            throws IOException {
        // Several descriptors may lead to one tree.
        Map<Long, SortedMap<Long, Bytes>> byRoot = new LinkedHashMap<>();
        descriptors.forEach((sector, descriptor) -> {
            long type = IsoDescriptor.TYPE.get(descriptor);
            if ((type == IsoDescriptor.PRIMARY || type == IsoDescriptor.SUPPLEMENTARY)
                    && IsoDescriptor.SINGLE_BYTE.blockSize.get(descriptor) == SECTOR) {
                byRoot.computeIfAbsent(
                                DirectoryRecord.LOCATION.get(IsoDescriptor.SINGLE_BYTE.root.in(descriptor)),
                                root -> new TreeMap<>())
                        .put(sector, descriptor);
            }
        });
        List<Hierarchy> hierarchies = new ArrayList<>();
        for (SortedMap<Long, Bytes> leading : byRoot.values()) {
            Hierarchy bare = new Hierarchy(leading, origin, -1);
            long root = bare.rangeOf(bare.rootRecord()).start();
            Bytes use = root + SECTOR > device.size()
                    ? Bytes.zeroed(0)
                    : DirectoryRecord.SYSTEM_USE.in(Bytes.of(device.read(root, SECTOR)));
            boolean shared = !bare.isJoliet() && SystemUse.layoutOf(use) == SystemUse.SP;
            hierarchies.add(shared ? new Hierarchy(leading, origin, SystemUse.SKIPPED.getInt(use)) : bare);
        }
        return hierarchies;
    }

    /** The tree with the best names. */
    public Hierarchy preferred() {
        return Stream.<Predicate<Hierarchy>>of(Hierarchy::hasRockRidge, Hierarchy::isJoliet, Hierarchy::isEnhanced)
                .flatMap(test -> hierarchies.stream()
                        .filter(hierarchy -> hierarchy.origin() == 0)
                        .filter(test))
                .findFirst()
                .orElse(hierarchies.get(0));
    }

    public IsoDirectory directory(Hierarchy hierarchy, long sector) throws IOException {
        return IsoDirectory.read(device, hierarchy, sector);
    }

    public static long rootSector(Hierarchy hierarchy) {
        return hierarchy.rangeOf(hierarchy.rootRecord()).start() / SECTOR;
    }

    /** The sectors that the primary descriptor says the volume has. */
    public long declaredSectors() {
        return IsoDescriptor.SINGLE_BYTE.spaceSize.get(hierarchies.get(0).descriptor());
    }

    /** The whole sectors under a range. */
    public static ByteRange padded(ByteRange range) {
        return range.length() == 0
                ? range
                : ByteRange.between(range.start() / SECTOR * SECTOR, Extent.roundUp(range.end(), SECTOR));
    }
}
