package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.edit.RepairEditor;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.volume.check.Finding;

/** Checks one file entry on its own: its tag, its fields and its type. */
final class EntryRules {
    private static final Set<Integer> FILE_TYPES =
            Set.of(FileType.UNSPECIFIED, FileType.FILE, FileType.REAL_TIME, FileType.SYMBOLIC_LINK, 6, 7, 9, 10);

    private final LogicalVolume volume;
    private final Defects defects;
    private final LengthRules lengths;
    private final int blockSize;

    EntryRules(LogicalVolume volume, Defects defects, ClaimedBlocks usage) {
        this.volume = volume;
        this.defects = defects;
        lengths = new LengthRules(volume, defects, usage);
        blockSize = volume.blockSize();
    }

    /** A block as the entry that it evidently was, if only its tag or its lengths are spoiled. */
    Optional<Bytes> withTagRestored(BlockAddress address) throws IOException {
        Bytes entry = volume.read(address);
        long strategy = IcbTag.STRATEGY.get(IcbTag.of(entry));
        long id = Tag.IDENTIFIER.get(entry);
        boolean named = id == DescriptorType.FILE_ENTRY.id() || id == DescriptorType.EXTENDED_FILE_ENTRY.id();
        if ((strategy != IcbTag.STRATEGY_4 && strategy != IcbTag.STRATEGY_4096)
                || !(named || Tag.LOCATION.get(entry) == address.block())) {
            return Optional.empty();
        }
        long covered = Tag.SIZE + Tag.CRC_LENGTH.get(entry);
        FileEntry form =
                (named ? id == DescriptorType.FILE_ENTRY.id() : FileEntry.PLAIN.layout.sizeOf(entry) == covered)
                        ? FileEntry.PLAIN
                        : FileEntry.EXTENDED;
        // The CRC's length is a second record of the entry's own.
        long variable = Math.max(0, Math.min(blockSize, covered) - form.layout.size());
        if (form.layout.sizeOf(entry) > blockSize) {
            long attributes = form.attributesLength.get(entry) <= variable
                    ? form.attributesLength.get(entry)
                    : Math.max(0, variable - form.descriptorsLength.get(entry));
            form.attributesLength.set(entry, attributes);
            form.descriptorsLength.set(entry, variable - attributes);
        }
        form.informationLength.set(entry, form.informationLength.get(entry) & Long.MAX_VALUE);
        Tag.IDENTIFIER.set(entry, form.type().id());
        return Optional.of(entry);
    }

    /** Checks all but the type, and returns the allocation as far as it can be followed. */
    Allocation check(FileNode node, Supplier<String> subject) throws IOException {
        checkTagAndFields(node, subject);
        BlockAddress address = node.address();
        Allocation allocation = Allocation.NONE;
        if (claimsAttributesFalsely(node)) {
            defects.add(
                    defects.about(
                            UdfProblem.LENGTH_MISMATCH,
                            node,
                            subject,
                            "it gives a length for extended attributes, but has none"),
                    "clear that length",
                    Phase.SALVAGE,
                    mender -> mender.changeEntry(
                            address, entry -> entry.form().attributesLength.set(entry.bytes(), 0)));
        } else if (IcbTag.formCode(node.bytes()) > AllocationDescriptor.EMBEDDED) {
            boolean embedded = node.form().descriptorsLength.get(node.bytes()) == node.size();
            int code = embedded
                    ? AllocationDescriptor.EMBEDDED
                    : (volume.partition(address.partition()) instanceof PhysicalPartition || node.isDirectory()
                                    ? AllocationDescriptor.SHORT
                                    : AllocationDescriptor.LONG)
                            .code();
            defects.add(
                    defects.about(UdfProblem.EXTENTS_UNREADABLE, node, subject, "its kind of allocation is unknown"),
                    "set the kind that its lengths suggest",
                    Phase.ENTRIES,
                    mender -> mender.changeEntry(address, entry -> IcbTag.setFormCode(entry.bytes(), code)));
        } else if (node.isEmbedded()) {
            lengths.checkEmbedded(node, subject);
        } else {
            List<String> trouble = new ArrayList<>();
            allocation = Allocation.readAsFarAsPossible(volume, node, trouble::add);
            lengths.checkExtents(node, allocation, trouble, subject);
        }
        return allocation;
    }

    private static boolean claimsAttributesFalsely(FileNode node) {
        long length = node.form().attributesLength.get(node.bytes());
        return length > 0
                && !Tag.is(
                        DescriptorType.ATTRIBUTE_HEADER, node.form().attributes.in(node.bytes()))
                && Tag.SIZE + Tag.CRC_LENGTH.get(node.bytes())
                        == node.form().layout.sizeOf(node.bytes()) - length;
    }

    private void checkTagAndFields(FileNode node, Supplier<String> subject) throws IOException {
        Layout layout = node.form().layout;
        Bytes entry = node.bytes();
        List<Finding> findings = new ArrayList<>(0);
        if (!Tag.hasValidCrc(entry)) {
            findings.add(defects.about(UdfProblem.DESCRIPTOR_CRC, node, subject, "its entry has a wrong CRC"));
        } else if (Tag.LOCATION.get(entry) != node.icb().location().block()) {
            findings.add(defects.about(
                    UdfProblem.TAG_LOCATION, node, subject, "its entry gives another location as its own"));
        }
        Optional<String> fault = defects.tagFormFault(layout, entry);
        if (fault.isPresent()) {
            findings.add(defects.about(UdfProblem.TAG_FORM, node, subject, "its entry " + fault.get()));
        }
        if (node.icb().strategy() != IcbTag.STRATEGY_4 && node.icb().strategy() != IcbTag.STRATEGY_4096) {
            findings.add(defects.about(
                    UdfProblem.STRATEGY_UNKNOWN,
                    node,
                    subject,
                    "its entry has strategy " + node.icb().strategy()));
        }
        if (!layout.violations(entry).isEmpty()) {
            findings.addAll(Defects.fieldFindings(
                    layout, entry, volume.offsetOf(node.icb().location()), subject.get()));
        }
        for (Finding finding : findings) {
            defects.add(
                    finding,
                    "correct and seal the entry",
                    finding.isError() ? Phase.ENTRIES : Phase.DETAILS,
                    mender -> mender.changeEntry(node.address(), current -> {
                        Defects.correctFields(layout, current.bytes());
                        Tag.VERSION.set(current.bytes(), defects.tagVersion());
                        if (current.icb().strategy() != IcbTag.STRATEGY_4096) {
                            IcbTag.begin(current.bytes(), IcbTag.STRATEGY_4, current.fileType());
                        }
                    }));
        }
    }

    /** Returns false if the type is wrong, so that the content must not be taken for what the type says. */
    boolean checkType(FileNode node, int expected, Supplier<String> subject) throws IOException {
        boolean fits = expected == FileType.FILE ? FILE_TYPES.contains(node.fileType()) : node.fileType() == expected;
        if (!fits) {
            defects.add(
                    defects.about(
                            UdfProblem.TYPE_MISMATCH,
                            node,
                            subject,
                            "it is recorded as '" + FileType.describe(node.fileType()) + "', but is a "
                                    + FileType.describe(expected)),
                    "correct its type",
                    Phase.ENTRIES,
                    mender -> setType(mender, node, expected));
        } else if (node.fileType() == FileType.SYMBOLIC_LINK && !isPathname(node)) {
            defects.add(
                    defects.about(
                            UdfProblem.LINK_MALFORMED,
                            node,
                            subject,
                            "the symbolic link's target is not recorded as a pathname"),
                    "make it a plain file",
                    Phase.NAMES,
                    mender -> setType(mender, node, FileType.FILE));
        }
        return fits;
    }

    private static void setType(RepairEditor mender, FileNode node, int type) throws IOException {
        mender.changeEntry(node.address(), entry -> IcbTag.FILE_TYPE.set(IcbTag.of(entry.bytes()), type));
    }

    private boolean isPathname(FileNode link) throws IOException {
        try {
            return PathComponent.decode(link.content(volume).readAll(PathComponent.MAX_TARGET_BYTES, "the link"))
                    .isPresent();
        } catch (UnreadableException unreadable) {
            return false;
        }
    }

    /** Whether an entry's content starts with a file identifier. */
    boolean looksLikeDirectory(FileNode node) throws IOException {
        try {
            return node.size() >= FileIdentifier.LAYOUT.size()
                    && Tag.is(
                            DescriptorType.FILE_IDENTIFIER,
                            Bytes.of(node.content(volume).read(0, Tag.SIZE)));
        } catch (UnreadableException unreadable) {
            return false;
        }
    }
}
