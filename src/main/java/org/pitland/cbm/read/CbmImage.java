package org.pitland.cbm.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.drive.ImageShape;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Addressing;

/** An image's tree: one disk, or a partition table with a disk in each partition. */
public final class CbmImage {
    private final ImageShape shape;
    private final Sectors sectors;
    private final @Nullable CmdPartitionTable table;
    private final @Nullable DosDirectory root;

    private CbmImage(
            ImageShape shape, Sectors sectors, @Nullable CmdPartitionTable table, @Nullable DosDirectory root) {
        this.shape = shape;
        this.sectors = sectors;
        this.table = table;
        this.root = root;
    }

    /** Empty unless both size and content are those of a known type. */
    public static Optional<CbmImage> open(OverlayDevice device) throws IOException {
        List<ImageShape> shapes = new ArrayList<>(ImageShape.ofSize(device.size()));
        // Native partitions first: their signs are the harder to meet by chance.
        Collections.reverse(shapes);
        for (ImageShape shape : shapes) {
            Sectors sectors = new Sectors(device, shape);
            if (isFormatted(sectors, shape)) {
                return Optional.of(
                        shape.type().isPartitioned()
                                ? new CbmImage(shape, sectors, new CmdPartitionTable(sectors, shape.type()), null)
                                : new CbmImage(shape, sectors, null, DosDirectory.root(diskOf(sectors, shape), null)));
            }
        }
        return Optional.empty();
    }

    /** Whether blocks hold what an image of this shape has. */
    private static boolean isFormatted(Sectors sectors, ImageShape shape) throws IOException {
        return shape.type().isPartitioned()
                ? new CmdPartitionTable(sectors, shape.type()).isPresent()
                : diskOf(sectors, shape).isFormatted();
    }

    private static DosDisk diskOf(Sectors sectors, ImageShape shape) throws IOException {
        return DosDisk.open(sectors, DosDisk.Region.whole(shape.type().dos(), shape.tracks(), 0, ""));
    }

    /** The same image with nothing in common, as the device has it now. */
    public CbmImage reopened() throws IOException {
        return open(sectors.device())
                .orElseThrow(() -> new DamageException("the disk's header and directory can no longer be found"));
    }

    public ImageShape shape() {
        return shape;
    }

    public Sectors sectors() {
        return sectors;
    }

    public Optional<CmdPartitionTable> table() {
        return Optional.ofNullable(table);
    }

    public List<CmdPartition> partitions() {
        return table == null ? List.of() : table.partitions();
    }

    /** The top directory of each disk that lies in no other. */
    public List<DosDirectory> roots() throws IOException {
        List<DosDirectory> roots = new ArrayList<>(Stream.ofNullable(root).toList());
        for (CmdPartition partition : partitions()) {
            partition.directory().ifPresent(roots::add);
        }
        return roots;
    }

    /** The directory that the drive shows first. */
    public Optional<DosDirectory> defaultDirectory() throws IOException {
        Optional<CmdPartition> usual = table == null ? Optional.empty() : table.defaultPartition();
        return usual.isPresent() ? usual.get().directory() : Optional.ofNullable(root);
    }

    /** A name at the top of a partition table that is no partition's is sought in {@link #defaultDirectory}, as the drive would. */
    public Optional<CbmEntry> find(EntryPath path) throws IOException {
        CbmEntry at = null;
        for (String name : path.names()) {
            CbmEntry partition = at == null && table != null ? table.find(name).orElse(null) : null;
            Optional<DosDirectory> folder =
                    partition != null ? Optional.empty() : at == null ? defaultDirectory() : at.directory();
            at = folder.isPresent() ? folder.get().find(name).orElse(null) : partition;
            if (at == null) {
                break;
            }
        }
        return Optional.ofNullable(at);
    }

    public Optional<Entry> entryAt(EntryPath path) throws IOException {
        Optional<CbmEntry> member = find(path);
        return member.isPresent()
                ? Optional.of(member.get().entry())
                : Optional.of(rootEntry()).filter(top -> path.isRoot());
    }

    public Entry rootEntry() {
        return new Entry(
                EntryPath.ROOT,
                EntryKind.FOLDER,
                0,
                Attributes.of(0755, Instant.EPOCH),
                rootPlace().start(),
                1);
    }

    public ByteRange rootPlace() {
        return Sectors.rangeOf(
                root != null ? root.header() : requireNonNull(table).blocks().get(0));
    }

    /** Tracks as links count them. Within a partition table, the system area is partition 0. */
    public Addressing addressing() throws IOException {
        List<Addressing.Track> tracks = new ArrayList<>();
        List<DosDisk> disks = new ArrayList<>(root == null ? List.of() : List.of(root.disk()));
        partitions().forEach(partition -> partition.disk().ifPresent(disks::add));
        disks.sort(Comparator.comparingInt(DosDisk::start));
        int reached = 0;
        for (DosDisk disk : disks) {
            DosDisk.Region site = disk.region();
            for (int track = 1; disk.start() >= reached && track <= site.lastTrack(); track++) {
                tracks.add(new Addressing.Track(
                        site.prefix() + track,
                        site.blockOf(track, 0),
                        site.geometry().sectorsOn(track)));
            }
            reached = Math.max(reached, disk.end());
        }
        if (table == null) {
            return new Addressing(ChainBlock.SIZE, tracks, "");
        }
        tracks.add(new Addressing.Track("0:1", table.areaStart(), sectors.count() - table.areaStart()));
        return new Addressing(
                ChainBlock.SIZE,
                tracks,
                table.defaultPartition().map(CmdPartition::number).orElse(0) + ":");
    }
}
