package org.pitland.cbm.read;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.drive.Dos;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * An entry of a CMD partition table. It is listed as a folder if it holds a formatted disk, and otherwise as a file of
 * its blocks.
 */
public final class CmdPartition extends CbmEntry {
    private final int number;

    private final boolean fits;
    private final @Nullable DosDisk disk;
    private final CbmName name;
    private @Nullable DosDirectory directory;

    /** {@code limit} is the first block that no partition may have. */
    CmdPartition(Sectors sectors, int number, long offset, int limit, int copy) throws IOException {
        super(sectors, offset);
        this.number = number;
        fits = blocks() > 0 && start() + blocks() <= limit;
        disk = start() < limit ? findDisk(sectors, Math.min(blocks(), limit - start())) : null;
        name = (disk != null ? CbmName.ofFolder(rawName) : CbmName.ofFile(rawName, DosType.CBM.extension(), 0))
                .withCopy(copy);
    }

    private @Nullable DosDisk findDisk(Sectors sectors, int blocks) throws IOException {
        Dos dos = Dos.ofPartition(type()).orElse(null);
        if (dos == null) {
            return null;
        }
        int tracks = dos == Dos.NATIVE ? blocks / Dos.NATIVE_SECTORS : dos.tracks();
        if (tracks == 0 || dos.geometry(tracks).blocks() > blocks) {
            return null;
        }
        DosDisk within = DosDisk.open(sectors, DosDisk.Region.whole(dos, tracks, start(), number + ":"));
        return within.isFormatted() ? within : null;
    }

    public int number() {
        return number;
    }

    public int type() {
        return SystemArea.TYPE.getInt(bytes);
    }

    public CbmName name() {
        return name;
    }

    public int start() {
        return SystemArea.START.getInt(bytes) * SystemArea.UNIT;
    }

    public int blocks() {
        return SystemArea.SIZE.getInt(bytes) * SystemArea.UNIT;
    }

    public ByteRange range() {
        return new ByteRange(Sectors.offsetOf(start()), Sectors.offsetOf(blocks()));
    }

    /** Whether the partition has blocks, and ends before the system area. */
    public boolean fits() {
        return fits;
    }

    public Optional<DosDisk> disk() {
        return Optional.ofNullable(disk);
    }

    @Override
    public EntryPath path() {
        return EntryPath.ROOT.child(name.toString());
    }

    @Override
    public Optional<DosDirectory> directory() throws IOException {
        if (directory == null && disk != null) {
            directory = DosDirectory.root(disk, this);
        }
        return Optional.ofNullable(directory);
    }

    @Override
    public Entry entry() {
        Attributes attributes = Attributes.of(disk != null ? 0755 : 0644, Instant.EPOCH);
        if (disk != null) {
            return new Entry(path(), EntryKind.FOLDER, 0, attributes, Sectors.offsetOf(disk.header()), 1);
        }
        EntryKind kind = fits ? EntryKind.FILE : EntryKind.DAMAGED;
        return new Entry(path(), kind, fits ? range().length() : 0, attributes, offset, 1);
    }
}
