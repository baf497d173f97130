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
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Addressing;

/**
 * An open Commodore image: either one disk with its root directory, or a CMD partition table with a disk in each
 * partition. Exactly one of the fields {@code table} and {@code root} is set.
 */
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

    /** Opens an image; empty unless both its size and its content are those of a known type. */
    public static Optional<CbmImage> open(OverlayDevice device) throws IOException {
        List<ImageShape> shapes = new ArrayList<>(ImageShape.ofSize(device.size()));
        // Try a native partition first, because other data is less likely to pass for its header.
        Collections.reverse(shapes);
        for (ImageShape shape : shapes) {
            Sectors sectors = new Sectors(device, shape);
            if (shape.type().isPartitioned()) {
                CmdPartitionTable table = new CmdPartitionTable(sectors, shape.type());
                if (table.isPresent()) {
                    return Optional.of(new CbmImage(shape, sectors, table, null));
                }
            } else {
                DosDisk disk =
                        DosDisk.open(sectors, DosDisk.Region.whole(shape.type().dos(), shape.tracks(), 0, ""));
                if (disk.isFormatted()) {
                    return Optional.of(new CbmImage(shape, sectors, null, DosDirectory.root(disk, null)));
                }
            }
        }
        return Optional.empty();
    }

    /** Opens the image again as the device has it now. The result shares no cached block with this object. */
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

    /** The root directory of the image's one disk, or of each partition that holds a disk. */
    public List<DosDirectory> roots() throws IOException {
        List<DosDirectory> roots = new ArrayList<>(Stream.ofNullable(root).toList());
        for (CmdPartition partition : partitions()) {
            partition.directory().ifPresent(roots::add);
        }
        return roots;
    }

    /** The directory that the drive shows first: the root of the disk, or of the default partition. */
    public Optional<DosDirectory> defaultDirectory() throws IOException {
        Optional<CmdPartition> partition = table == null ? Optional.empty() : table.defaultPartition();
        return partition.isPresent() ? partition.get().directory() : Optional.ofNullable(root);
    }

    /**
     * The entry at a path; empty for the root. As on the drive, a first name that is no partition's is looked up in the
     * {@link #defaultDirectory}.
     */
    public Optional<CbmEntry> find(EntryPath path) throws IOException {
        CbmEntry entry = null;
        for (String name : path.names()) {
            if (entry == null && table != null && table.find(name).isPresent()) {
                entry = table.find(name).get();
                continue;
            }
            Optional<DosDirectory> directory = entry == null ? defaultDirectory() : entry.directory();
            entry = directory.flatMap(within -> within.find(name)).orElse(null);
            if (entry == null) {
                break;
            }
        }
        return Optional.ofNullable(entry);
    }

    /** The entry at a path other than the root, which must exist. */
    public CbmEntry entryOf(EntryPath path) throws IOException {
        return find(path).orElseThrow(() -> Lookup.missing(path));
    }

    public Optional<Entry> entryAt(EntryPath path) throws IOException {
        Optional<CbmEntry> found = find(path);
        return found.isPresent()
                ? Optional.of(found.get().entry())
                : Optional.of(rootEntry()).filter(top -> path.isRoot());
    }

    public Entry rootEntry() {
        Attributes attributes = Attributes.of(0755, Instant.EPOCH);
        return new Entry(
                EntryPath.ROOT, EntryKind.FOLDER, 0, attributes, rootPlace().start(), 1);
    }

    public ByteRange rootPlace() {
        return Sectors.rangeOf(
                root != null ? root.header() : requireNonNull(table).blocks().get(0));
    }

    /**
     * Names the blocks by track and sector, as the links on each disk do. On a partitioned image a track's name starts
     * with its partition's number, and the system area is partition 0. A partition that overlaps an earlier one gets no
     * tracks.
     */
    public Addressing addressing() throws IOException {
        List<Addressing.Track> tracks = new ArrayList<>();
        List<DosDisk> disks = new ArrayList<>(root == null ? List.of() : List.of(root.disk()));
        partitions().forEach(partition -> partition.disk().ifPresent(disks::add));
        disks.sort(Comparator.comparingInt(DosDisk::start));
        int reached = 0;
        for (DosDisk disk : disks) {
            DosDisk.Region region = disk.region();
            for (int track = 1; disk.start() >= reached && track <= region.lastTrack(); track++) {
                int length = region.geometry().sectorsOn(track);
                tracks.add(new Addressing.Track(region.prefix() + track, region.blockOf(track, 0), length));
            }
            reached = Math.max(reached, disk.end());
        }
        if (table == null) {
            return new Addressing(ChainBlock.SIZE, tracks, "");
        }
        tracks.add(new Addressing.Track("0:1", table.areaStart(), sectors.count() - table.areaStart()));
        int selected = table.defaultPartition().map(CmdPartition::number).orElse(0);
        return new Addressing(ChainBlock.SIZE, tracks, selected + ":");
    }
}
