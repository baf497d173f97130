package org.pitland.cbm.edit;

import java.io.IOException;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.CmdPartition;
import org.pitland.cbm.read.CmdPartitionTable;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.DosFileContent;
import org.pitland.io.Content;
import org.pitland.layout.Bytes;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;

/** Renames files, folders and partitions, and moves them within a disk or between partitions. */
record DosFileMover(CbmImage image, CbmFreeSpace free, DirectoryEdits directories) {
    void move(DosFile file, EntryPath to) throws IOException {
        DosDirectory parent = directories.parentOf(to);
        if (parent.path().startsWith(file.path())) {
            throw file.path().refusal("a folder cannot be moved into itself");
        }
        CbmName name = file.isFolder()
                ? CbmName.parseFolder(to.name())
                : CbmName.parse(to.name()).orTypeOf(file.name());
        boolean retyped = !name.extension().equals(file.name().extension());
        boolean toPlain = name.type().filter(DosType::isPlain).isPresent();
        boolean retypable = toPlain && file.type().isPlain() && !file.isGeos();
        boolean renumbered = name.number() != 0 && name.number() != file.name().number();
        if ((retyped && !retypable) || renumbered) {
            throw to.refusal(
                    "renaming changes a type only among prg, seq, usr and del; extract the file and add it again");
        }
        String raw = CbmEditor.checked(to, file.isFolder() ? name::rawOfFolder : name::rawOfFile);
        directories.checkNameFree(parent, to, raw, file);
        Bytes entry = file.bytes().copy();
        DosEntry.NAME.set(entry, raw);
        if (retyped) {
            long flags = DosEntry.TYPE.get(entry) & ~DosEntry.TYPE_BITS;
            DosEntry.TYPE.set(entry, flags | name.type().orElseThrow().code());
        }
        if (parent.disk() != file.disk()) {
            transfer(file, parent, to, entry);
            return;
        }
        long slot = parent == file.parent() ? file.place().start() : directories.slotFor(parent, to);
        file.parent().removeEntry(file);
        file.bytes().clear();
        image.sectors().entryAt(slot).put(0, entry);
        directories.updateFolderHeader(parent.addEntry(slot));
    }

    /**
     * Moves a file to another disk of the image. Links cannot cross disks, so the data is copied and the old file
     * scratched.
     */
    private void transfer(DosFile file, DosDirectory parent, EntryPath to, Bytes renamed) throws IOException {
        if (file.isFolder()) {
            throw file.path().refusal("a folder cannot be moved to another partition; copy it instead");
        }
        Content content = DosFileContent.readWhole(file);
        long slot = directories.slotFor(parent, to);
        Bytes entry = image.sectors().entryAt(slot);
        new DosFileWriter(free, parent.disk(), to, entry).write(file.name(), content, DosEntry.TIME.get(renamed));
        DosEntry.TYPE.set(entry, DosEntry.TYPE.get(renamed));
        DosEntry.NAME.set(entry, DosEntry.NAME.get(renamed));
        parent.addEntry(slot);
        directories.scratch(file);
    }

    void rename(CmdPartition partition, EntryPath to) throws IOException {
        to.checkStorable();
        CmdPartitionTable table = image.table().orElseThrow();
        if (!to.parent().isRoot()) {
            throw partition.path().refusal("a partition can be renamed, but not moved");
        }
        if (table.find(to.name()).filter(other -> other != partition).isPresent()) {
            throw Lookup.taken(to);
        }
        CbmName name = partition.disk().isPresent() ? CbmName.parseFolder(to.name()) : CbmName.parse(to.name());
        table.removeEntry(partition);
        SystemArea.NAME.set(partition.bytes(), CbmEditor.checked(to, name::rawOfFolder));
        table.addEntry(partition.number());
        free.recount();
    }
}
