package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.space.Extent;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.check.Finding;

/**
 * Checks that a file entry's lengths agree with its extents or its embedded data.
 *
 * <p>An entry records its size up to four times: as the information length, the object size, the number of blocks
 * recorded, and the sum of its extents. Where they disagree, a fix keeps the value that a second one confirms, and
 * otherwise the value that loses no data.
 */
record LengthRules(LogicalVolume volume, Defects defects, ClaimedBlocks claims) {
    private static final String MAKE_AGREE = "make the lengths agree";

    void checkEmbedded(FileNode node, VisitedEntry entry) throws IOException {
        FileEntry fields = node.form();
        long embedded = fields.descriptorsLength.get(node.bytes());
        if (embedded == node.size()) {
            checkTotals(node, entry, 0);
            return;
        }
        String what = "its length is " + node.size() + " bytes, but " + embedded + " are embedded";
        Finding finding = defects.about(UdfProblem.LENGTH_MISMATCH, entry, what);
        boolean tooLarge = node.size() > node.descriptorArea().length();
        if (tooLarge && fields.blocksRecorded.get(node.bytes()) > 0) {
            // The file has blocks, so the flag is wrong and the "embedded data" is its allocation descriptors.
            boolean needsLong = embedded % AllocationDescriptor.LONG.size() == 0
                    && entry.address.partition() != volume.dataPartition().reference();
            int code = (needsLong ? AllocationDescriptor.LONG : AllocationDescriptor.SHORT).code();
            defects.addEntryFix(finding, MAKE_AGREE, Phase.ENTRIES, entry, bytes -> IcbTag.setFormCode(bytes, code));
        } else {
            long length = tooLarge ? embedded : likelierLength(node, embedded);
            defects.addEntryFix(finding, MAKE_AGREE, Phase.ENTRIES, entry, bytes -> {
                fields.descriptorsLength.set(bytes, length);
                fields.informationLength.set(bytes, length);
            });
        }
    }

    private static long likelierLength(FileNode node, long embedded) {
        if (objectSizeIs(node, embedded)) {
            return embedded;
        }
        return objectSizeIs(node, node.size()) ? node.size() : Math.max(embedded, node.size());
    }

    private static boolean objectSizeIs(FileNode node, long length) {
        return node.form().objectSize != null && node.form().objectSize.get(node.bytes()) == length;
    }

    /** Reports the most basic fault of an entry's extents, and returns the extents as far as they can be read. */
    Allocation checkExtents(FileNode node, VisitedEntry entry) throws IOException {
        Bytes descriptors = node.form().descriptors.in(node.bytes());
        Allocation allocation = Allocation.readUpToDamage(volume, node.icb(), descriptors);
        UnreadableException damage = allocation.damage();
        List<FileExtent> extents = allocation.extents();
        long size = node.size();
        long total = 0;
        // The end of the last recorded extent. Unrecorded extents may follow it, past the file's size.
        long recordedEnd = 0;
        long blocks = 0;
        boolean inRange = true;
        boolean hasPartialBlock = false;
        for (FileExtent extent : extents) {
            hasPartialBlock |= total % volume.blockSize() != 0 && total < size;
            inRange &= !extent.isAllocated() || claims.isWithinPartition(extent);
            total += extent.information();
            if (extent.isRecorded()) {
                recordedEnd = total;
                blocks += extent.blocks(volume.blockSize()).length();
            }
        }
        long blocksRecorded = node.form().blocksRecorded.get(node.bytes());
        boolean couldBeEmbedded =
                blocksRecorded == 0 && size > 0 && node.form().descriptorsLength.get(node.bytes()) == size;
        if (couldBeEmbedded && (!inRange || total != size || damage != null)) {
            String what = "its embedded data is marked as extents";
            Finding finding = defects.about(UdfProblem.EXTENTS_UNREADABLE, entry, what);
            Consumer<Bytes> fix = bytes -> IcbTag.setFormCode(bytes, AllocationDescriptor.EMBEDDED);
            defects.addEntryFix(finding, "mark it as embedded", Phase.ENTRIES, entry, fix);
        } else if (damage != null) {
            Finding finding = defects.about(UdfProblem.EXTENTS_UNREADABLE, entry, String.valueOf(damage.getMessage()));
            Defects.Fix fix = setExtentsFix(entry, extents, Math.min(size, total));
            defects.add(finding, "keep the extents that can be read", Phase.CROSS_LINKS, fix);
        } else if (!inRange) {
            String what = "an extent lies outside its partition";
            Finding finding = defects.about(UdfProblem.EXTENT_OUT_OF_RANGE, entry, what);
            List<FileExtent> kept =
                    extents.stream().map(extent -> withinRange(extent, size)).toList();
            defects.add(finding, "put a hole in its place", Phase.CROSS_LINKS, setExtentsFix(entry, kept, size));
        } else if (hasPartialBlock) {
            String what = "an extent before the last is not whole blocks";
            Finding finding = defects.about(UdfProblem.LENGTH_MISMATCH, entry, what);
            defects.add(finding, "round it up", Phase.ENTRIES, setExtentsFix(entry, resized(extents, size), size));
        } else if (size > total || recordedEnd > size) {
            long extentBytes = size > total ? total : recordedEnd;
            boolean countFitsSize = !extents.isEmpty() && Extent.blocksFor(size, volume.blockSize()) == blocksRecorded;
            boolean countFitsExtents = blocksRecorded == blocks;
            // Some writers round the last extent up to a whole block.
            boolean sizeIsConfirmed = objectSizeIs(node, size) || recordedEnd % volume.blockSize() == 0;
            boolean sizeIsRight = countFitsSize && (!countFitsExtents || sizeIsConfirmed);
            String what = "its length is " + size + " bytes, but its extents hold " + extentBytes;
            boolean onlyRounded = size <= total && recordedEnd - size < volume.blockSize();
            Finding finding =
                    defects.about(UdfProblem.LENGTH_MISMATCH, entry, what).harmlessIf(onlyRounded);
            Defects.Fix fix = sizeIsRight
                    ? setExtentsFix(entry, resized(extents, size), size)
                    : setExtentsFix(entry, extents, extentBytes);
            defects.add(
                    finding, MAKE_AGREE, !sizeIsRight && extentBytes < size ? Phase.CROSS_LINKS : Phase.ENTRIES, fix);
        } else {
            checkTotals(node, entry, blocks);
        }
        return allocation;
    }

    private static Defects.Fix setExtentsFix(VisitedEntry entry, List<FileExtent> extents, long size) {
        return editor -> editor.setExtents(entry.address, extents, size);
    }

    /**
     * An extent that leaves its partition is cut to the file's size if that brings it back in, and else becomes a hole.
     */
    private FileExtent withinRange(FileExtent extent, long size) {
        if (!extent.isAllocated() || claims.isWithinPartition(extent)) {
            return extent;
        }
        FileExtent cut = new FileExtent(extent.type(), Math.max(1, Math.min(extent.length(), size)), extent.start());
        return claims.isWithinPartition(cut) ? cut : FileExtent.hole(extent.length());
    }

    /**
     * The extents, changed to hold exactly {@code size} bytes: each is rounded up to whole blocks, and the last takes
     * the rest.
     */
    private List<FileExtent> resized(List<FileExtent> extents, long size) {
        List<FileExtent> fitted = new ArrayList<>();
        long rest = size;
        for (int i = 0; i < extents.size() && rest > 0; i++) {
            FileExtent extent = extents.get(i);
            long most = i + 1 == extents.size() ? rest : Extent.roundUp(extent.length(), volume.blockSize());
            long length = Math.min(FileExtent.maxLength(volume.blockSize()), Math.min(rest, most));
            fitted.add(new FileExtent(extent.type(), length, extent.start()));
            rest -= length;
        }
        return fitted;
    }

    /** Checks the number of blocks recorded, and the object size unless streams add to it. */
    private void checkTotals(FileNode node, VisitedEntry entry, long blocks) throws IOException {
        FileEntry fields = node.form();
        NumberField objectSize = node.streamDirectory().isEmpty() ? fields.objectSize : null;
        if (fields.blocksRecorded.get(node.bytes()) != blocks
                || (objectSize != null && !objectSizeIs(node, node.size()))) {
            String what = "its count of blocks or its object size does not match its content";
            Finding finding = defects.about(UdfProblem.TOTALS_WRONG, entry, what);
            defects.addEntryFix(finding, "recount", Phase.DETAILS, entry, bytes -> {
                fields.blocksRecorded.set(bytes, blocks);
                if (objectSize != null) {
                    objectSize.set(bytes, fields.informationLength.get(bytes));
                }
            });
        }
    }
}
