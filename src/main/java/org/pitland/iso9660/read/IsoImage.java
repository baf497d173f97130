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
import org.pitland.iso9660.descriptor.XaField;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.edit.Limits;

/**
 * The volume descriptors of one session, and the directory hierarchies that they lead to.
 *
 * @param start the session's first sector
 * @param descriptors the session's volume descriptors by their sectors, the terminator included
 * @param hierarchies in the order of their descriptors, so that the primary one is first
 */
public record IsoImage(
        OverlayDevice device,
        long start,
        SortedMap<Long, Bytes> descriptors,
        List<Hierarchy> hierarchies,
        JolietNames jolietNames) {
    private static final int MAX_DESCRIPTORS = 64;

    /** Reads the descriptors of the session that starts at a sector; empty if they lead to no hierarchy. */
    public static Optional<IsoImage> read(OverlayDevice device, long start) throws IOException {
        SortedMap<Long, Bytes> descriptors = descriptorsAt(device, start);
        List<Hierarchy> hierarchies = hierarchiesOf(device, descriptors, 0);
        if (hierarchies.isEmpty()) {
            return Optional.empty();
        }
        // xorriso can give a hybrid image's first partition its own hierarchies, which share the files' data.
        for (ByteRange partition : new Disk(device).partitions()) {
            long origin = partition.start() / SECTOR;
            if (start == 0 && origin > 0 && origin <= 4 * MAX_DESCRIPTORS && partition.start() % SECTOR == 0) {
                hierarchies.addAll(hierarchiesOf(device, descriptorsAt(device, origin), origin));
            }
        }
        return Optional.of(new IsoImage(device, start, descriptors, hierarchies, new JolietNames(device, hierarchies)));
    }

    private static SortedMap<Long, Bytes> descriptorsAt(Content device, long start) throws IOException {
        SortedMap<Long, Bytes> found = new TreeMap<>();
        for (long sector = start + IsoDescriptor.FIRST_SECTOR;
                (sector + 1) * SECTOR <= device.size() && found.size() < MAX_DESCRIPTORS;
                sector++) {
            Bytes descriptor = Bytes.read(device, sector * SECTOR, SECTOR);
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
        // Several descriptors may lead to the same root directory, and then describe one hierarchy.
        Map<Long, SortedMap<Long, Bytes>> byRoot = new LinkedHashMap<>();
        descriptors.forEach((sector, descriptor) -> {
            long type = IsoDescriptor.TYPE.get(descriptor);
            if ((type == IsoDescriptor.PRIMARY || type == IsoDescriptor.SUPPLEMENTARY)
                    && IsoDescriptor.SINGLE_BYTE.blockSize.get(descriptor) == SECTOR) {
                long root = DirectoryRecord.LOCATION.get(IsoDescriptor.SINGLE_BYTE.root.in(descriptor));
                byRoot.computeIfAbsent(root, any -> new TreeMap<>()).put(sector, descriptor);
            }
        });
        List<Hierarchy> hierarchies = new ArrayList<>();
        for (SortedMap<Long, Bytes> leading : byRoot.values()) {
            Hierarchy bare = new Hierarchy(leading, origin, -1);
            // Rock Ridge announces itself with an SP entry in the root directory's first record, after any XA field.
            Bytes root = Bytes.readAtMost(device, bare.rootSector() * SECTOR, SECTOR);
            Bytes use = root.length() < SECTOR ? Bytes.zeroed(0) : DirectoryRecord.SYSTEM_USE.in(root);
            boolean xa = SystemUse.layoutOf(use) != SystemUse.SP && XaField.starts(use);
            int before = xa ? XaField.SIZE : 0;
            Bytes first = use.from(before);
            boolean rockRidge = !bare.isJoliet() && SystemUse.layoutOf(first) == SystemUse.SP;
            hierarchies.add(new Hierarchy(
                    leading, origin, rockRidge ? Math.max(before, SystemUse.SKIPPED.getInt(first)) : -1, xa));
        }
        return hierarchies;
    }

    /**
     * The hierarchy with the fullest names: Rock Ridge, or else Joliet, or else an enhanced one, or else the primary
     * one.
     */
    public Hierarchy preferred() {
        List<Hierarchy> own =
                hierarchies.stream().filter(each -> each.origin() == 0).toList();
        return Stream.<Predicate<Hierarchy>>of(Hierarchy::hasRockRidge, Hierarchy::isJoliet, Hierarchy::isEnhanced)
                .flatMap(kind -> own.stream().filter(kind))
                .findFirst()
                .orElse(primary());
    }

    public Hierarchy primary() {
        return hierarchies.get(0);
    }

    public Optional<Hierarchy> joliet() {
        return hierarchies.stream().filter(Hierarchy::isJoliet).findFirst();
    }

    /** The standard identifier of the descriptor in a sector, such as "CD001"; empty past the image's end. */
    public String identifierAt(long sector) throws IOException {
        Bytes bytes = Bytes.readAtMost(device, sector * SECTOR, SECTOR);
        return bytes.length() == SECTOR ? IsoDescriptor.IDENTIFIER.get(bytes) : "";
    }

    public IsoDirectory directory(Hierarchy hierarchy, long sector) throws IOException {
        return jolietNames.complete(hierarchy, IsoDirectory.read(device.intact(), hierarchy, sector));
    }

    /** The sectors that the primary descriptor says the volume has. */
    public long declaredSectors() {
        return IsoDescriptor.SINGLE_BYTE.spaceSize.get(primary().descriptor());
    }

    /** A range widened to whole sectors. An empty range stays empty. */
    public static ByteRange padded(ByteRange range) {
        return range.length() == 0
                ? range
                : ByteRange.between(range.start() / SECTOR * SECTOR, Extent.roundUp(range.end(), SECTOR));
    }

    /** Whether the primary descriptor names one of Microsoft's mastering tools: oscdimg, CDIMAGE or IMAPI2. */
    public boolean isMicrosofts() {
        return Stream.of(IsoDescriptor.SINGLE_BYTE.application, IsoDescriptor.SINGLE_BYTE.preparer)
                .anyMatch(
                        field -> Limits.namesMicrosoftsTool(field.get(primary().descriptor())));
    }

    /** The sectors that a range touches. */
    public static Extent sectorsOf(ByteRange range) {
        ByteRange whole = padded(range);
        return new Extent(whole.start() / SECTOR, whole.length() / SECTOR);
    }

    public static ByteRange bytesOf(Extent sectors) {
        return new ByteRange(sectors.start() * SECTOR, sectors.length() * SECTOR);
    }
}
