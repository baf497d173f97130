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
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.descriptor.Petscii;
import org.pitland.cbm.drive.Dos;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.EntryPath;

/**
 * A directory and its files. An edit tells it of each change, so that a name means the same file throughout the edit
 * even where several entries share one.
 */
public final class DosDirectory {
    /** What reading a block of entries costs, in steps along a chain. */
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

    /** The top directory of a disk, which {@code owner} holds unless it is the image's own. */
    static DosDirectory root(DosDisk disk, @Nullable CbmEntry owner) throws IOException {
        return new DosDirectory(disk, owner, disk.header()).read();
    }

    static DosDirectory below(DosFile owner, int header) throws IOException {
        return new DosDirectory(owner.disk(), owner, header).read();
    }

    public static boolean isSubdirectoryHeader(DosDisk disk, BlockLink link) throws IOException {
        Bytes block = disk.sectors().block(disk.blockOf(link));
        DiskHeader form = DiskHeader.NATIVE;
        int signs = (form.version.get(block) == Dos.NATIVE.version() ? 1 : 0)
                + (form.dosType.get(block).equals(Dos.NATIVE.type()) ? 1 : 0)
                + (BlockLink.read(DiskHeader.SELF.in(DiskHeader.NATIVE_TREE_LINKS.in(block)))
                                .equals(link)
                        ? 1
                        : 0);
        return signs >= 2 && !disk.systemBlocks().contains(disk.blockOf(link));
    }

    /** The older drives go to a fixed block whatever the header says, and disks rely on that. */
    private BlockLink firstLink() throws IOException {
        BlockLink stored = BlockLink.read(headerBytes());
        if (!isRoot()) {
            return stored;
        }
        boolean heeded = (disk.dos() == Dos.CBM_1581 || disk.dos() == Dos.NATIVE)
                && disk.has(stored)
                && disk.isForDirectory(disk.blockOf(stored))
                && DosEntry.holdsFileEntries(disk.sectors().block(disk.blockOf(stored)))
                && !DosEntry.holdsFileEntries(disk.sectors().block(disk.firstDirectoryBlock()));
        return heeded ? stored : disk.linkOf(disk.firstDirectoryBlock());
    }

    /** A directory may go on outside its track, but a link into a file's data must not turn that into entries. */
    private boolean admits(int block) throws IOException {
        disk.sectors().countWork(BLOCK_WORK);
        return block != header
                && !disk.systemBlocks().contains(block)
                && ((isRoot() && disk.isForDirectory(block) && !disk.isReserved(block))
                        || DosEntry.couldBeDirectoryBlock(disk.sectors().block(block)));
    }

    private List<Integer> findBorder() throws IOException {
        BlockLink link = BlockLink.read(Geos.BORDER.in(headerBytes().from(Geos.MARK_OFFSET)));
        return Geos.isGeosDisk(headerBytes())
                        && disk.has(link)
                        && !chain.blocks().contains(disk.blockOf(link))
                        && admits(disk.blockOf(link))
                ? List.of(disk.blockOf(link))
                : List.of();
    }

    private DosDirectory read() throws IOException {
        for (long offset : slots()) {
            if (DosEntry.TYPE.get(disk.sectors().from(offset)) != 0) {
                addEntry(offset);
            }
        }
        return this;
    }

    /** Takes in the entry at an offset. */
    public DosFile addEntry(long offset) throws IOException {
        Bytes entry = disk.sectors().from(offset);
        List<DosFile> namesakes = byRawName.computeIfAbsent(DosEntry.NAME.get(entry), raw -> new ArrayList<>(1));
        int copy = namesakes.isEmpty()
                ? 1
                : namesakes.get(namesakes.size() - 1).name().copy() + 1;
        DosFile file = new DosFile(this, offset, DosType.of(DosEntry.TYPE.getInt(entry) & DosEntry.TYPE_BITS), copy);
        namesakes.add(file);
        files.put(file.name().toString(), file);
        return file;
    }

    public void removeEntry(DosFile file) {
        files.remove(file.name().toString());
        requireNonNull(byRawName.get(file.rawName())).remove(file);
    }

    /** Takes in a block that has been linked to its end. */
    public void appendBlock(int block) {
        chain = new Chain(
                chain.source(),
                Stream.concat(chain.blocks().stream(), Stream.of(block)).toList(),
                Chain.Ending.PROPER,
                BlockLink.END);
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

    /** Whether it is the top one of its disk. */
    public boolean isRoot() {
        return header == disk.header();
    }

    public int header() {
        return header;
    }

    public Bytes headerBytes() {
        return headerBytes;
    }

    /** The name in its header, to be shown. */
    public String label() {
        return Petscii.display(disk.dos().header().name.get(headerBytes));
    }

    public String id() {
        return Petscii.display(disk.dos().header().id.get(headerBytes));
    }

    public Chain chain() {
        return chain;
    }

    /** The block in which GEOS keeps the files that lie beside its desktop's pad, if there is one. */
    public List<Integer> border() {
        return border;
    }

    /** The blocks that hold entries. */
    public List<Integer> entryBlocks() {
        return Stream.concat(chain.blocks().stream(), border.stream()).toList();
    }

    /** All its own blocks. A disk's header is the disk's. */
    public List<Integer> blocks() {
        return isRoot()
                ? entryBlocks()
                : Stream.concat(Stream.of(header), entryBlocks().stream()).toList();
    }

    /** Whether a block is its header or its first, which is where lines that adorn a listing point. */
    boolean isHeaderOrFirstBlock(int block) {
        return block == header || (chain.size() > 0 && block == chain.blocks().get(0));
    }

    /** Where each entry is, used or not. */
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

    /** By its listed name, or by any other that adding it would have turned into that. */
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
