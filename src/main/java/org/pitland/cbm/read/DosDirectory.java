package org.pitland.cbm.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.descriptor.Petscii;
import org.pitland.cbm.drive.Dos;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.EntryPath;

/**
 * A directory and its files, read whole.
 *
 * <p>Several entries may have the same raw name, and are then listed as {@code name}, {@code name~2} and so on. An edit
 * reports each change through {@link #addEntry} and {@link #removeEntry} instead of reading the directory again, so
 * that each listed name means the same file throughout the edit.
 */
public final class DosDirectory {
    /** The work that reading one block of entries counts as; see {@link Sectors#countWork}. */
    private static final int BLOCK_WORK = 64;

    private final DosDisk disk;
    private final @Nullable CbmEntry owner;
    private final EntryPath path;
    private final int header;
    private final Bytes headerBytes;
    private final List<Integer> border;
    private final Map<String, DosFile> files = new LinkedHashMap<>();
    private final Map<String, List<DosFile>> byRawName = new HashMap<>();
    private Chain chain;

    private DosDirectory(DosDisk disk, @Nullable CbmEntry owner, int header) throws IOException {
        this.disk = disk;
        this.owner = owner;
        this.header = header;
        headerBytes = disk.sectors().block(header);
        path = owner == null ? EntryPath.ROOT : owner.path();
        chain = Chain.follow(disk, Sectors.offsetOf(header), firstLink(), this::admits);
        border = findBorder();
    }

    /** Reads a disk's root directory. {@code owner} is the partition that holds the disk, or null for a whole image. */
    static DosDirectory root(DosDisk disk, @Nullable CbmEntry owner) throws IOException {
        return new DosDirectory(disk, owner, disk.header()).read();
    }

    static DosDirectory below(DosFile owner, int header) throws IOException {
        return new DosDirectory(owner.disk(), owner, header).read();
    }

    /**
     * Whether a link leads to a native subdirectory's header. Two of its three marks suffice, so one may be damaged.
     */
    public static boolean isSubdirectoryHeader(DosDisk disk, BlockLink link) throws IOException {
        Bytes block = disk.bytesAt(link);
        boolean version = DiskHeader.NATIVE.version.get(block) == Dos.NATIVE.version();
        boolean type = DiskHeader.NATIVE.dosType.get(block).equals(Dos.NATIVE.type());
        BlockLink self = BlockLink.read(DiskHeader.SELF.in(DiskHeader.NATIVE_TREE_LINKS.in(block)));
        boolean marked = self.equals(link) ? version || type : version && type;
        return marked && !disk.systemBlocks().contains(disk.blockOf(link));
    }

    /**
     * The link to the first block of entries. Older drives start a root directory at a fixed block whatever the header
     * says, and some disks rely on that. On a 1581 or a native partition the header's link is followed, but only if it
     * leads to entries and the fixed block has none.
     */
    private BlockLink firstLink() throws IOException {
        BlockLink stored = BlockLink.read(headerBytes());
        if (!isRoot()) {
            return stored;
        }
        boolean followed = (disk.dos() == Dos.CBM_1581 || disk.dos() == Dos.NATIVE)
                && disk.has(stored)
                && disk.isForDirectory(disk.blockOf(stored))
                && DosEntry.holdsFileEntries(disk.bytesAt(stored))
                && !DosEntry.holdsFileEntries(disk.bytesOf(disk.firstDirectoryBlock()));
        return followed ? stored : disk.linkOf(disk.firstDirectoryBlock());
    }

    /**
     * Whether the directory can continue in a block. A directory may leave its track, but then the block must look like
     * entries, so that a stray link does not turn a file's data into a listing.
     */
    private boolean admits(int block) throws IOException {
        disk.sectors().countWork(BLOCK_WORK);
        return block != header
                && !disk.systemBlocks().contains(block)
                && ((isRoot() && disk.isForDirectory(block) && !disk.isReserved(block))
                        || DosEntry.couldBeDirectoryBlock(disk.sectors().block(block)));
    }

    private List<Integer> findBorder() throws IOException {
        BlockLink link = BlockLink.read(Geos.BORDER.in(headerBytes().from(Geos.MARK_OFFSET)));
        boolean linked = Geos.isGeosDisk(headerBytes)
                && disk.has(link)
                && !chain.blocks().contains(disk.blockOf(link));
        return linked && admits(disk.blockOf(link)) ? List.of(disk.blockOf(link)) : List.of();
    }

    private DosDirectory read() throws IOException {
        for (long offset : slots()) {
            if (!DosEntry.isFree(disk.sectors().from(offset))) {
                addEntry(offset);
            }
        }
        return this;
    }

    /** Adds the entry that is stored at an offset to the files of this directory. */
    public DosFile addEntry(long offset) throws IOException {
        Bytes entry = disk.sectors().from(offset);
        List<DosFile> namesakes = byRawName.computeIfAbsent(DosEntry.NAME.get(entry), raw -> new ArrayList<>(1));
        int lastCopy = namesakes.isEmpty()
                ? 0
                : namesakes.get(namesakes.size() - 1).name().copy();
        DosFile file = new DosFile(this, offset, DosEntry.typeOf(entry), lastCopy + 1);
        namesakes.add(file);
        files.put(file.name().toString(), file);
        return file;
    }

    /** Removes a file from the files of this directory. The caller changes the stored entry. */
    public void removeEntry(DosFile file) {
        files.remove(file.name().toString());
        requireNonNull(byRawName.get(file.rawName())).remove(file);
    }

    /** Notes a new last block, which the caller has already linked to the directory's chain. */
    public void appendBlock(int block) {
        List<Integer> blocks =
                Stream.concat(chain.blocks().stream(), Stream.of(block)).toList();
        chain = new Chain(chain.source(), blocks, Chain.Ending.PROPER, BlockLink.END);
    }

    public DosDisk disk() {
        return disk;
    }

    public Optional<CbmEntry> owner() {
        return Optional.ofNullable(owner);
    }

    public EntryPath path() {
        return path;
    }

    /** Whether this is the root directory of its disk. A partition and a 1581's subdirectory are disks of their own. */
    public boolean isRoot() {
        return header == disk.header();
    }

    public int header() {
        return header;
    }

    public Bytes headerBytes() {
        return headerBytes;
    }

    /** The name in the directory's header, for display. */
    public String label() {
        return Petscii.display(disk.dos().header().name.get(headerBytes));
    }

    public String id() {
        return Petscii.display(disk.dos().header().id.get(headerBytes));
    }

    public Chain chain() {
        return chain;
    }

    /**
     * The border block, if there is one. It holds the entries of the files that GEOS shows beside its desktop's note
     * pad.
     */
    public List<Integer> border() {
        return border;
    }

    /** The blocks that hold entries. */
    public List<Integer> entryBlocks() {
        return Stream.concat(chain.blocks().stream(), border.stream()).toList();
    }

    /**
     * All the directory's blocks. These include a subdirectory's header, but not a root's, which belongs to the disk.
     */
    public List<Integer> blocks() {
        return isRoot()
                ? entryBlocks()
                : Stream.concat(Stream.of(header), entryBlocks().stream()).toList();
    }

    /** Whether a block is the header or the first block of entries. Separator lines often point at one of these. */
    boolean isHeaderOrFirstBlock(int block) {
        return block == header || (chain.size() > 0 && block == chain.first());
    }

    /** The offset in the image of each entry, whether it is in use or not. */
    public List<Long> slots() {
        return entryBlocks().stream()
                .flatMap(block -> DosEntry.offsetsIn(block).stream())
                .toList();
    }

    /** Whether this directory, or one above it, has this header. */
    boolean liesWithin(int otherHeader) {
        DosDirectory at = this;
        while (at.header != otherHeader && at.owner instanceof DosFile file) {
            at = file.parent();
        }
        return at.header == otherHeader;
    }

    public List<DosFile> files() {
        return List.copyOf(files.values());
    }

    public List<DosFile> named(String rawName) {
        return byRawName.getOrDefault(rawName, List.of());
    }

    /** Finds a file by its listed name, or by any other spelling that would have given the file that name. */
    public Optional<DosFile> find(String name) {
        return Optional.ofNullable(files.get(name))
                .or(() -> find(CbmName.parse(name)))
                .or(() -> find(CbmName.parseFolder(name)).filter(DosFile::isFolder));
    }

    private Optional<DosFile> find(CbmName typed) {
        return typed.possibleRawNames().stream()
                .flatMap(raw -> named(raw).stream())
                .filter(file -> typed.matches(file.name()))
                .findFirst();
    }
}
