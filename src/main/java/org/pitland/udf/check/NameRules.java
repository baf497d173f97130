package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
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

/** Checks a directory's identifiers: their tags, the parent, and the names. */
final class NameRules {
    private final LogicalVolume volume;
    private final Defects defects;

    NameRules(LogicalVolume volume, Defects defects) {
        this.volume = volume;
        this.defects = defects;
    }

    Finding finding(UdfProblem problem, VisitedEntry folder, FileIdentifierRecord identifier, String what)
            throws IOException {
        String name = identifier.has(FileIdentifier.PARENT) ? ".." : identifier.name();
        return problem.at(
                offsetOf(folder, identifier),
                new VisitedEntry(folder.address, folder, name, false).path() + ": " + what);
    }

    private long offsetOf(VisitedEntry folder, FileIdentifierRecord identifier) throws IOException {
        List<ByteRange> place =
                FileNode.read(volume, folder.address).content(volume).locate(identifier.position(), 1);
        return place.isEmpty() ? volume.offsetOf(folder.address) : place.get(0).start();
    }

    /** Returns the entry that the parent identifier is, or once mended will be, a link to. */
    Optional<VisitedEntry> check(VisitedEntry folder, Directory directory) throws IOException {
        BlockAddress address = folder.address;
        for (Finding finding : directory.findings()) {
            defects.add(
                    finding,
                    "write the directory again from the names that can be read",
                    Phase.NAMES,
                    mender -> mender.rebuildDirectory(address));
        }
        Set<String> seen = new HashSet<>();
        List<FileIdentifierRecord> parents = new ArrayList<>();
        for (FileIdentifierRecord identifier : directory.identifiers()) {
            checkTagAndFields(folder, directory, identifier);
            boolean named = FileIdentifier.NAME_LENGTH.get(identifier.bytes()) > 0;
            if (identifier.has(FileIdentifier.PARENT) && named && identifier.position() > 0) {
                change(
                        finding(UdfProblem.PARENT_WRONG, folder, identifier, "a name is marked as the parent"),
                        folder,
                        identifier,
                        Phase.ENTRIES,
                        flip(FileIdentifier.PARENT));
            } else if (identifier.has(FileIdentifier.PARENT) || (!named && identifier.position() == 0)) {
                parents.add(identifier);
            } else if (identifier.isLive()) {
                checkName(folder, identifier, seen);
            }
        }
        VisitedEntry parent = folder.parent == null ? folder : folder.parent;
        boolean orphan = folder.parent == null && folder.counted && !folder.name.isEmpty();
        int marks = FileIdentifier.PARENT | FileIdentifier.DELETED;
        boolean right = parents.size() == 1
                && parents.get(0).target().equals(parent.address)
                && (FileIdentifier.CHARACTERISTICS.get(parents.get(0).bytes()) & marks) == FileIdentifier.PARENT;
        if (!right && !orphan) {
            Finding finding = UdfProblem.PARENT_WRONG.at(
                    parents.isEmpty() ? volume.offsetOf(address) : offsetOf(folder, parents.get(0)),
                    folder.path() + ": its parent entry is missing, or leads elsewhere");
            defects.add(
                    finding.harmlessIf(volume.isMastered() || !folder.counted),
                    "point it at the parent",
                    Phase.NAMES,
                    mender -> mender.setParent(address, parent.address));
        }
        return orphan ? Optional.empty() : Optional.of(parent);
    }

    private static Consumer<Bytes> flip(int characteristic) {
        return bytes ->
                FileIdentifier.CHARACTERISTICS.set(bytes, FileIdentifier.CHARACTERISTICS.get(bytes) ^ characteristic);
    }

    private void change(
            Finding finding,
            VisitedEntry folder,
            FileIdentifierRecord identifier,
            Phase phase,
            Consumer<Bytes> change) {
        defects.add(
                finding,
                "correct the identifier",
                phase,
                mender -> mender.changeIdentifier(folder.address, identifier.position(), change));
    }

    private void checkTagAndFields(VisitedEntry folder, Directory directory, FileIdentifierRecord identifier)
            throws IOException {
        Bytes bytes = identifier.bytes();
        Consumer<Bytes> correction = wrong -> {
            Defects.correctFields(FileIdentifier.LAYOUT, wrong);
            Tag.VERSION.set(wrong, defects.tagVersion());
        };
        if (Tag.LOCATION.get(bytes)
                != directory.content().blockAt(identifier.position()).block()) {
            change(
                    finding(
                            UdfProblem.TAG_LOCATION,
                            folder,
                            identifier,
                            "its identifier gives another location as its own"),
                    folder,
                    identifier,
                    Phase.DETAILS,
                    correction);
        }
        if (Tag.VERSION.get(bytes) != defects.tagVersion()) {
            change(
                    finding(
                            UdfProblem.TAG_FORM,
                            folder,
                            identifier,
                            "its identifier has another descriptor version than the volume"),
                    folder,
                    identifier,
                    Phase.DETAILS,
                    correction);
        }
        if (!FileIdentifier.LAYOUT.violations(bytes).isEmpty()) {
            for (Finding finding : Defects.fieldFindings(
                    FileIdentifier.LAYOUT, bytes, offsetOf(folder, identifier), "a name in " + folder.path())) {
                change(finding, folder, identifier, Phase.DETAILS, correction);
            }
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
            defects.add(
                    finding,
                    "rename it",
                    Phase.NAMES,
                    mender -> mender.rename(folder.address, identifier.position(), usable));
        }
    }

    void checkAgainstEntry(VisitedEntry folder, FileIdentifierRecord identifier, VisitedEntry entry)
            throws IOException {
        if (identifier.has(FileIdentifier.DIRECTORY) != entry.directory) {
            change(
                    finding(
                            UdfProblem.TYPE_MISMATCH,
                            folder,
                            identifier,
                            "its name and its entry disagree on whether it is a folder"),
                    folder,
                    identifier,
                    Phase.NAMES,
                    flip(FileIdentifier.DIRECTORY));
        }
        long ownId = AllocationDescriptor.UNIQUE_ID.get(FileIdentifier.ICB.in(identifier.bytes()));
        long entryId = entry.uniqueId & AllocationDescriptor.UNIQUE_ID.maximum();
        // A further name of a file has a later ID of its own, and keeps it when the first name goes.
        // Where there are several, a next ID that lags behind is the likelier fault, and they must not share one.
        boolean issued = ownId < volume.nextUniqueId() || entry.recordedLinks > 1;
        boolean fits = ownId == entryId || (!entry.directory && ownId > entryId && issued);
        if (!fits
                && entry.counted
                && entryId >= IntegrityDescriptor.FIRST_UNIQUE_ID
                && volume.revision().atLeast(Revision.V2_00)) {
            change(
                    finding(
                            UdfProblem.UNIQUE_ID,
                            folder,
                            identifier,
                            "its name has the unique ID " + ownId + ", its entry " + entryId),
                    folder,
                    identifier,
                    Phase.DETAILS,
                    bytes -> AllocationDescriptor.UNIQUE_ID.set(FileIdentifier.ICB.in(bytes), entryId));
        }
    }
}
