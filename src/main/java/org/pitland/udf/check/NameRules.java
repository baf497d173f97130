package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.volume.check.Finding;

/**
 * The checks that {@link TreePass} makes on a directory's identifiers: their tags, their names, the parent identifier,
 * and whether each agrees with the entry that it leads to.
 */
record NameRules(LogicalVolume volume, Defects defects) {
    /** A finding at an identifier, whose message starts with the identifier's path. */
    Finding finding(UdfProblem problem, VisitedEntry folder, FileIdentifierRecord identifier, String what)
            throws IOException {
        String name = identifier.has(FileIdentifier.PARENT) ? ".." : identifier.name();
        return problem.at(offsetOf(folder, identifier), folder.pathOf(name) + ": " + what);
    }

    private long offsetOf(VisitedEntry folder, FileIdentifierRecord identifier) throws IOException {
        List<ByteRange> place =
                FileNode.read(volume, folder.address).content(volume).locate(identifier.position(), 1);
        return place.isEmpty() ? volume.offsetOf(folder.address) : place.get(0).start();
    }

    /** Checks a directory, and counts its parent identifier as a link to its true parent. */
    void check(VisitedEntry folder, Directory directory) throws IOException {
        for (Finding finding : directory.findings()) {
            String action = "write the directory again from the names that can be read";
            defects.add(finding, action, Phase.NAMES, editor -> editor.rebuildDirectory(folder.address));
        }
        Set<String> seen = new HashSet<>();
        List<FileIdentifierRecord> parents = new ArrayList<>();
        for (FileIdentifierRecord identifier : directory.identifiers()) {
            checkTagAndFields(folder, directory, identifier);
            boolean named = FileIdentifier.NAME_LENGTH.get(identifier.bytes()) > 0;
            if (identifier.has(FileIdentifier.PARENT) && named && identifier.position() > 0) {
                Finding finding =
                        finding(UdfProblem.PARENT_WRONG, folder, identifier, "a name is marked as the parent");
                addFix(finding, folder, identifier, Phase.ENTRIES, flipping(FileIdentifier.PARENT));
            } else if (identifier.has(FileIdentifier.PARENT) || (!named && identifier.position() == 0)) {
                parents.add(identifier);
            } else if (identifier.isLive()) {
                checkName(folder, identifier, seen);
            }
        }
        // An orphan has no true parent until it is adopted.
        boolean orphan = folder.parent == null && folder.counted && !folder.isRoot();
        if (!orphan) {
            checkParent(folder, parents);
        }
    }

    private void checkParent(VisitedEntry folder, List<FileIdentifierRecord> parents) throws IOException {
        VisitedEntry parent = folder.parent == null ? folder : folder.parent;
        parent.links++;
        boolean right = parents.size() == 1
                && parents.get(0).target().equals(parent.address)
                && parents.get(0).has(FileIdentifier.PARENT)
                && !parents.get(0).has(FileIdentifier.DELETED);
        if (!right) {
            long offset = parents.isEmpty() ? volume.offsetOf(folder.address) : offsetOf(folder, parents.get(0));
            String message = folder.path() + ": its parent entry is missing, or leads elsewhere";
            Finding finding =
                    UdfProblem.PARENT_WRONG.at(offset, message).harmlessIf(volume.isMastered() || !folder.counted);
            Defects.Fix fix = editor -> editor.setParent(folder.address, parent.address);
            defects.add(finding, "point it at the parent", Phase.NAMES, fix);
        }
    }

    private static Consumer<Bytes> flipping(int characteristic) {
        return bytes -> FileIdentifier.flip(bytes, characteristic);
    }

    private void addFix(
            Finding finding,
            VisitedEntry folder,
            FileIdentifierRecord identifier,
            Phase phase,
            Consumer<Bytes> change) {
        Defects.Fix fix = editor -> editor.changeIdentifier(folder.address, identifier.position(), change);
        defects.add(finding, "correct the identifier", phase, fix);
    }

    private void checkTagAndFields(VisitedEntry folder, Directory directory, FileIdentifierRecord identifier)
            throws IOException {
        Layout layout = FileIdentifier.LAYOUT;
        Bytes bytes = identifier.bytes();
        List<Finding> findings = new ArrayList<>(0);
        BlockAddress location = directory.content().blockAt(identifier.position());
        if (Tag.LOCATION.get(bytes) != location.block()) {
            String what = "its identifier gives another location as its own";
            findings.add(finding(UdfProblem.TAG_LOCATION, folder, identifier, what));
        }
        if (Tag.VERSION.get(bytes) != defects.tagVersion) {
            String what = "its identifier has another descriptor version than the volume";
            findings.add(finding(UdfProblem.TAG_FORM, folder, identifier, what));
        }
        if (!layout.violations(bytes).isEmpty()) {
            String subject = "a name in " + folder.path();
            findings.addAll(Defects.fieldFindings(layout, bytes, offsetOf(folder, identifier), subject));
        }
        for (Finding finding : findings) {
            addFix(finding, folder, identifier, Phase.DETAILS, wrong -> defects.correctFieldsAndVersion(layout, wrong));
        }
    }

    private void checkName(VisitedEntry folder, FileIdentifierRecord identifier, Set<String> seen) throws IOException {
        String name = identifier.name();
        String usable = name.isEmpty() || name.equals(".") || name.equals("..") ? "_" + name : name.replace('\0', '_');
        Finding finding = null;
        if (!usable.equals(name) || !OstaText.isWellFormed(FileIdentifier.NAME.in(identifier.bytes()))) {
            finding = finding(
                    UdfProblem.NAME_INVALID, folder, identifier, "the name is empty, reserved or wrongly encoded");
        } else if (!seen.add(name)) {
            finding = finding(UdfProblem.DUPLICATE_NAME, folder, identifier, "the folder has this name twice");
        }
        if (finding != null && (identifier.position() > 0 || !name.isEmpty())) {
            Defects.Fix fix = editor -> editor.rename(folder.address, identifier.position(), usable);
            defects.add(finding, "rename it", Phase.NAMES, fix);
        }
    }

    /** Checks that an identifier and its entry agree on being a directory, and on the unique ID. */
    void checkAgainstEntry(VisitedEntry folder, FileIdentifierRecord identifier, VisitedEntry entry)
            throws IOException {
        if (identifier.has(FileIdentifier.DIRECTORY) != entry.directory) {
            String what = "its name and its entry disagree on whether it is a folder";
            Finding finding = finding(UdfProblem.TYPE_MISMATCH, folder, identifier, what);
            addFix(finding, folder, identifier, Phase.NAMES, flipping(FileIdentifier.DIRECTORY));
        }
        long nameId = identifier.uniqueId();
        long entryId = entry.shortUniqueId();
        boolean recordsIds = entry.counted
                && entryId >= IntegrityDescriptor.FIRST_UNIQUE_ID
                && volume.revision().atLeast(Revision.V2_00);
        if (nameId != entryId && recordsIds && !isFurtherName(nameId, entry)) {
            String what = "its name has the unique ID " + nameId + ", its entry " + entryId;
            Consumer<Bytes> fix = bytes -> AllocationDescriptor.UNIQUE_ID.set(FileIdentifier.ICB.in(bytes), entryId);
            addFix(finding(UdfProblem.UNIQUE_ID, folder, identifier, what), folder, identifier, Phase.DETAILS, fix);
        }
    }

    /**
     * Whether an ID can be that of a hard link, which gets a later ID of its own and keeps it when the first name goes.
     * Such an ID should be below the volume's next ID. But if the file still has several names, it is likelier that the
     * next ID is wrong, and giving the names one ID would do harm.
     */
    private boolean isFurtherName(long nameId, VisitedEntry entry) {
        return !entry.directory
                && nameId > entry.shortUniqueId()
                && (nameId < volume.nextUniqueId() || entry.recordedLinks > 1);
    }
}
