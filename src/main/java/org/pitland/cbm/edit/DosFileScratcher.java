package org.pitland.cbm.edit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.CbmEntry;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;

/** Removes files and folders as a drive does. */
record DosFileScratcher(CbmFreeSpace free) {
    void checkUnlocked(CbmEntry member) throws IOException {
        List<DosFile> files = new ArrayList<>(member instanceof DosFile file ? List.of(file) : List.of());
        if (member.directory().isPresent()) {
            free.recount();
            for (DosDirectory directory : free.usage().directories()) {
                files.addAll(directory.path().startsWith(member.path()) ? directory.files() : List.of());
            }
        }
        for (DosFile file : files) {
            if (file.isLocked() && !file.isFolder()) {
                throw file.path().refusal("it is locked; give it write permission first (mode 644)");
            }
        }
    }

    /** As the drive does it, which leaves the file recoverable. A block that something else uses stays allocated. */
    void scratch(DosFile file) throws IOException {
        DosDisk disk = file.disk();
        BlockUsage before = free.usage();
        DosAllocator picker = free.allocatorOf(disk);
        for (DosFile.Part part : file.parts()) {
            picker.release(part.chain().blocks());
        }
        DosEntry.TYPE.set(file.bytes(), 0);
        file.parent().removeEntry(file);
        if (file.isFolder()) {
            free.recount();
            for (int block = disk.start(); block < disk.end(); block++) {
                if (before.usersOf(disk, block) > 0 && free.usage().isUnused(disk, block)) {
                    disk.bam().mark(block, true);
                }
            }
        }
    }
}
