package org.pitland.cbm.read;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.drive.Dos;
import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * A directory entry, with the blocks that it leads to. The entry's {@link Form} says which {@link Part}s the file has,
 * and their chains are followed when they are first asked for.
 */
public final class DosFile extends CbmEntry {
    /** How a file's blocks are organised. */
    public enum Form {
        PLAIN,
        RELATIVE,
        GEOS,
        VLIR,
        /** A 1581's partition: a run of blocks, which may hold a directory. */
        PARTITION,
        SUBDIRECTORY,
        /** An entry without blocks, which only draws a line or a message in the listing. */
        SEPARATOR
    }

    /** What a part of a file is for. */
    public enum Role {
        DATA,
        SIDE_SECTORS,
        INFO,
        INDEX,
        RECORD,
        PARTITION;

        /** Whether such a part is always a single block, whose link means nothing. */
        public boolean isOneBlock() {
            return this == INFO || this == INDEX;
        }

        /** Whether such a part is a chain that holds the file's data. */
        boolean isData() {
            return this == DATA || this == RECORD;
        }
    }

    /** One chain or run of a file's blocks. {@code number} is a VLIR record's number, and 0 for any other part. */
    public record Part(Role role, int number, Chain chain) {
        public String describe() {
            return switch (role) {
                case DATA -> "the chain";
                case SIDE_SECTORS -> "the chain of side sectors";
                case INFO -> "the info block";
                case INDEX -> "the VLIR index";
                case RECORD -> "record " + number;
                case PARTITION -> "the partition";
            };
        }
    }

    /** A 1581's subdirectory has a track for its directory, and two or more for files. */
    public static final int MIN_SUBDIRECTORY_TRACKS = 3;

    private static final int LAST_GEOS_TYPE = 0x16;

    private final DosDirectory parent;
    private final DosDisk disk;

    private final DosType type;
    private final Form form;
    /** The disk in a 1581's partition that is formatted as a subdirectory; null for any other file. */
    private final @Nullable DosDisk inner;

    private final CbmName name;
    private @Nullable List<Part> parts;
    private @Nullable DosDirectory directory;

    /** {@code type} is given because a scratched entry no longer has one. */
    DosFile(DosDirectory parent, long offset, DosType type, int copy) throws IOException {
        super(parent.disk().sectors(), offset);
        this.parent = parent;
        disk = parent.disk();
        boolean foreign = (type == DosType.CBM && disk.dos() != Dos.CBM_1581)
                || (type == DosType.DIR && disk.dos() != Dos.NATIVE);
        this.type = foreign ? DosType.UNK : type;
        form = findForm();
        inner = form == Form.PARTITION ? findInnerDisk() : null;
        String extension = isGeos() ? CbmName.CVT : this.type.extension();
        int number = form == Form.RELATIVE ? recordLength() : 0;
        name = (isFolder() ? CbmName.ofFolder(rawName) : CbmName.ofFile(rawName, extension, number)).withCopy(copy);
    }

    private Form findForm() {
        if (type == DosType.CBM || type == DosType.DIR) {
            return type == DosType.CBM ? Form.PARTITION : Form.SUBDIRECTORY;
        }
        boolean leadsNowhere = !disk.has(start()) || parent.isHeaderOrFirstBlock(disk.blockOf(start()));
        if (leadsNowhere && (type == DosType.DEL || (storedBlocks() == 0 && (start().isEnd() || disk.has(start()))))) {
            return Form.SEPARATOR;
        }
        if (type == DosType.REL) {
            return Form.RELATIVE;
        }
        // Fast loaders store their own data in these fields, so an unknown GEOS type counts only with a valid info
        // link.
        BlockLink info = BlockLink.read(DosEntry.SIDE.in(bytes));
        int geosType = DosEntry.GEOS_TYPE.getInt(bytes);
        boolean geos = type.isPlain()
                && geosType != 0
                && !info.isEnd()
                && recordLength() <= DosEntry.VLIR
                && (geosType <= LAST_GEOS_TYPE || disk.has(info));
        return !geos ? Form.PLAIN : recordLength() == DosEntry.VLIR ? Form.VLIR : Form.GEOS;
    }

    /** A partition is a subdirectory if it is formatted, and has enough whole tracks that avoid the directory track. */
    private @Nullable DosDisk findInnerDisk() throws IOException {
        int sectors = disk.region().geometry().sectorsOn(1);
        int first = start().track();
        int last = first + storedBlocks() / sectors - 1;
        int directoryTrack = disk.region().directoryTrack();
        if (start().sector() != 0
                || storedBlocks() % sectors != 0
                || last - first + 1 < MIN_SUBDIRECTORY_TRACKS
                || !disk.has(start())
                || last > disk.region().lastTrack()
                || (first <= directoryTrack && directoryTrack <= last)) {
            return null;
        }
        disk.sectors().countWork(storedBlocks());
        DosDisk within = DosDisk.open(disk.sectors(), disk.region().within(first, last));
        return within.isFormatted() ? within : null;
    }

    public DosDirectory parent() {
        return parent;
    }

    public DosDisk disk() {
        return disk;
    }

    public CbmName name() {
        return name;
    }

    public DosType type() {
        return type;
    }

    public Form form() {
        return form;
    }

    public boolean isGeos() {
        return form == Form.GEOS || form == Form.VLIR;
    }

    public boolean isFolder() {
        return form == Form.SUBDIRECTORY || inner != null;
    }

    public boolean isLocked() {
        return (DosEntry.TYPE.get(bytes) & DosEntry.LOCKED) != 0;
    }

    public boolean isClosed() {
        return (DosEntry.TYPE.get(bytes) & DosEntry.CLOSED) != 0;
    }

    public BlockLink start() {
        return BlockLink.read(DosEntry.START.in(bytes));
    }

    public int recordLength() {
        return DosEntry.RECORD.getInt(bytes);
    }

    /** The number of blocks that the entry claims. */
    public int storedBlocks() {
        return DosEntry.BLOCKS.getInt(bytes);
    }

    @Override
    public EntryPath path() {
        return parent.path().child(name.toString());
    }

    /** Where one of the entry's fields is in the image. */
    public long offsetOf(Field field) {
        return offset + field.offsetIn(bytes);
    }

    /** The file's chains. A native subdirectory has none, since its blocks are those of its {@link #directory}. */
    public List<Part> parts() throws IOException {
        if (parts == null) {
            parts = findParts();
        }
        return parts;
    }

    /** The blocks of all parts. */
    public List<Integer> blocks() throws IOException {
        return parts().stream().flatMap(part -> part.chain.blocks().stream()).toList();
    }

    private List<Part> findParts() throws IOException {
        long first = offsetOf(DosEntry.START);
        long side = offsetOf(DosEntry.SIDE);
        return switch (form) {
            case SEPARATOR, SUBDIRECTORY -> List.of();
            case PARTITION -> List.of(run(Role.PARTITION, first, storedBlocks()));
            case PLAIN -> List.of(linked(Role.DATA, first));
            case RELATIVE -> List.of(linked(Role.SIDE_SECTORS, side), linked(Role.DATA, first));
            case GEOS -> List.of(run(Role.INFO, side, 1), linked(Role.DATA, first));
            case VLIR -> withRecords(run(Role.INFO, side, 1), run(Role.INDEX, first, 1));
        };
    }

    private Part linked(Role role, long source) throws IOException {
        return new Part(role, 0, Chain.follow(disk, source));
    }

    private Part run(Role role, long source, int length) throws IOException {
        return new Part(role, 0, Chain.run(disk, source, length));
    }

    private List<Part> withRecords(Part info, Part index) throws IOException {
        List<Part> all = new ArrayList<>(List.of(info, index));
        for (int block : index.chain.blocks()) {
            Bytes table = disk.sectors().block(block);
            for (Bytes link : Geos.RECORDS.elementsIn(table)) {
                if (link.isZero()) {
                    break;
                }
                disk.sectors().countWork(1);
                long source = Sectors.offsetOf(block) + link.start() - table.start();
                all.add(new Part(Role.RECORD, all.size() - 2, Chain.follow(disk, source)));
            }
        }
        return List.copyOf(all);
    }

    /** The chain of the first part with a role. The file's form must have such a part. */
    public Chain chain(Role role) throws IOException {
        return parts().stream().filter(part -> part.role == role).findFirst().orElseThrow().chain;
    }

    /** The number of blocks that the file really has, which {@link #storedBlocks} should equal. */
    public int actualBlocks() throws IOException {
        return form == Form.SUBDIRECTORY
                ? directory().map(own -> 1 + own.chain().size()).orElse(0)
                : parts().stream().mapToInt(part -> part.chain.size()).sum();
    }

    @Override
    public Optional<DosDirectory> directory() throws IOException {
        if (directory == null && inner != null) {
            directory = DosDirectory.root(inner, this);
        } else if (directory == null
                && form == Form.SUBDIRECTORY
                && folderFault().isEmpty()) {
            directory = DosDirectory.below(this, disk.blockOf(start()));
        }
        return Optional.ofNullable(directory);
    }

    /** Why a native subdirectory cannot be read; empty if it can. */
    public Optional<String> folderFault() throws IOException {
        String header = "its header should be at " + disk.region().prefix() + start();
        if (!disk.has(start())) {
            return Optional.of(header + ", which is out of range");
        }
        if (parent.liesWithin(disk.blockOf(start()))) {
            return Optional.of("it leads back to a folder above it");
        }
        if (parent.path().depth() >= EntryPath.MAX_DEPTH) {
            return Optional.of("folders are nested more than " + EntryPath.MAX_DEPTH + " deep");
        }
        return DosDirectory.isSubdirectoryHeader(disk, start())
                ? Optional.empty()
                : Optional.of(header + ", which holds something else");
    }

    @Override
    public Entry entry() throws IOException {
        Instant time = DosEntry.TIME.get(bytes);
        if (isFolder()) {
            boolean readable = inner != null || folderFault().isEmpty();
            long id = readable ? Sectors.offsetOf(disk.blockOf(start())) : offset;
            return new Entry(
                    path(), readable ? EntryKind.FOLDER : EntryKind.DAMAGED, 0, Attributes.of(0755, time), id, 1);
        }
        long size =
                DosFileContent.piecesOf(this).stream().mapToLong(Bytes::length).sum();
        return new Entry(path(), EntryKind.FILE, size, Attributes.of(isLocked() ? 0444 : 0644, time), offset, 1);
    }
}
