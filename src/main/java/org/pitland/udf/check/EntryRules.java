package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.volume.check.Finding;

/**
 * The checks that {@link TreePass} makes on one file entry by itself: its tag, its fields, the form of its allocation
 * descriptors, and its file type.
 */
record EntryRules(LogicalVolume volume, Defects defects, LengthRules lengths) {
    /** The types that a name which is no directory may lead to. 6, 7, 9 and 10 are devices, pipes and sockets. */
    private static final Set<Integer> FILE_TYPES =
            Set.of(FileType.UNSPECIFIED, FileType.FILE, FileType.REAL_TIME, FileType.SYMBOLIC_LINK, 6, 7, 9, 10);

    /**
     * If a block that cannot be read as a file entry plainly was one, returns it with its tag identifier and its
     * lengths restored. It must have a known strategy, and either an entry's tag identifier or the right tag location.
     */
    Optional<Bytes> withTagRestored(BlockAddress address) throws IOException {
        Bytes entry = volume.read(address);
        long id = Tag.IDENTIFIER.get(entry);
        boolean identified = id == DescriptorType.FILE_ENTRY.id() || id == DescriptorType.EXTENDED_FILE_ENTRY.id();
        if (!hasKnownStrategy(entry) || !(identified || Tag.LOCATION.get(entry) == address.block())) {
            return Optional.empty();
        }
        // The length that the CRC covers is a second record of the entry's own length.
        long covered = Tag.coveredLength(entry);
        boolean plain =
                identified ? id == DescriptorType.FILE_ENTRY.id() : FileEntry.PLAIN.layout.sizeOf(entry) == covered;
        FileEntry form = plain ? FileEntry.PLAIN : FileEntry.EXTENDED;
        if (form.layout.sizeOf(entry) > volume.blockSize()) {
            long variable = Math.max(0, Math.min(volume.blockSize(), covered) - form.layout.size());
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

    private static boolean hasKnownStrategy(Bytes entry) {
        long strategy = IcbTag.STRATEGY.get(IcbTag.of(entry));
        return strategy == IcbTag.STRATEGY_4 || strategy == IcbTag.STRATEGY_4096;
    }

    /** Checks everything but the file type, and returns the entry's extents as far as they can be read. */
    Allocation check(FileNode node, VisitedEntry entry) throws IOException {
        checkTagAndFields(node, entry);
        if (claimsAttributesFalsely(node)) {
            String what = "it gives a length for extended attributes, but has none";
            Finding finding = defects.about(UdfProblem.LENGTH_MISMATCH, entry, what);
            NumberField length = node.form().attributesLength;
            defects.addEntryFix(finding, "clear that length", Phase.SALVAGE, entry, bytes -> length.set(bytes, 0));
        } else if (IcbTag.formCode(node.bytes()) > AllocationDescriptor.EMBEDDED) {
            Finding finding = defects.about(UdfProblem.EXTENTS_UNREADABLE, entry, "its kind of allocation is unknown");
            int code = likelyFormCode(node);
            String action = "set the kind that its lengths suggest";
            defects.addEntryFix(finding, action, Phase.ENTRIES, entry, bytes -> IcbTag.setFormCode(bytes, code));
        } else if (node.isEmbedded()) {
            lengths.checkEmbedded(node, entry);
        } else {
            return lengths.checkExtents(node, entry);
        }
        return Allocation.NONE;
    }

    private int likelyFormCode(FileNode node) throws DamageException {
        if (node.form().descriptorsLength.get(node.bytes()) == node.size()) {
            return AllocationDescriptor.EMBEDDED;
        }
        boolean samePartition =
                volume.partition(node.address().partition()) instanceof PhysicalPartition || node.isDirectory();
        return (samePartition ? AllocationDescriptor.SHORT : AllocationDescriptor.LONG).code();
    }

    /** Whether the entry has no attribute header, and the length under its CRC shows that it never had attributes. */
    private static boolean claimsAttributesFalsely(FileNode node) {
        FileEntry form = node.form();
        long length = form.attributesLength.get(node.bytes());
        return length > 0
                && !Tag.is(DescriptorType.ATTRIBUTE_HEADER, form.attributes.in(node.bytes()))
                && Tag.coveredLength(node.bytes()) == form.layout.sizeOf(node.bytes()) - length;
    }

    private void checkTagAndFields(FileNode node, VisitedEntry entry) throws IOException {
        Layout layout = node.form().layout;
        Bytes bytes = node.bytes();
        List<Finding> findings = new ArrayList<>(0);
        if (!Tag.hasValidCrc(bytes)) {
            findings.add(defects.about(UdfProblem.DESCRIPTOR_CRC, entry, "its entry has a wrong CRC"));
        } else if (Tag.LOCATION.get(bytes) != entry.location.block()) {
            findings.add(defects.about(UdfProblem.TAG_LOCATION, entry, "its entry gives another location as its own"));
        }
        Optional<String> fault = defects.tagFormFault(layout, bytes);
        if (fault.isPresent()) {
            findings.add(defects.about(UdfProblem.TAG_FORM, entry, "its entry " + fault.get()));
        }
        if (!hasKnownStrategy(bytes)) {
            String what = "its entry has strategy " + node.icb().strategy();
            findings.add(defects.about(UdfProblem.STRATEGY_UNKNOWN, entry, what));
        }
        if (!layout.violations(bytes).isEmpty()) {
            findings.addAll(Defects.fieldFindings(layout, bytes, volume.offsetOf(entry.location), entry.path()));
        }
        for (Finding finding : findings) {
            Phase phase = finding.isError() ? Phase.ENTRIES : Phase.DETAILS;
            defects.addEntryFix(finding, "correct and seal the entry", phase, entry, current -> {
                defects.correctFieldsAndVersion(layout, current);
                if (IcbTag.STRATEGY.get(IcbTag.of(current)) != IcbTag.STRATEGY_4096) {
                    IcbTag.begin(current, IcbTag.STRATEGY_4, IcbTag.fileType(current));
                }
            });
        }
    }

    /** Returns false if the entry's file type is not the expected one, in which case its content cannot be read yet. */
    boolean checkType(FileNode node, VisitedEntry entry, int expected) throws IOException {
        boolean fits = expected == FileType.FILE ? FILE_TYPES.contains(node.fileType()) : node.fileType() == expected;
        if (!fits) {
            String what = "it is recorded as '" + FileType.describe(node.fileType()) + "', but is a "
                    + FileType.describe(expected);
            Finding finding = defects.about(UdfProblem.TYPE_MISMATCH, entry, what);
            defects.addEntryFix(finding, "correct its type", Phase.ENTRIES, entry, settingType(expected));
        } else if (node.fileType() == FileType.SYMBOLIC_LINK && !isPathname(node)) {
            String what = "the symbolic link's target is not recorded as a pathname";
            Finding finding = defects.about(UdfProblem.LINK_MALFORMED, entry, what);
            defects.addEntryFix(finding, "make it a plain file", Phase.NAMES, entry, settingType(FileType.FILE));
        }
        return fits;
    }

    private static Consumer<Bytes> settingType(int type) {
        return bytes -> IcbTag.FILE_TYPE.set(IcbTag.of(bytes), type);
    }

    private boolean isPathname(FileNode link) throws IOException {
        try {
            return link.linkTarget(volume).isPresent();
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
