package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.pitland.layout.NumberField;
import org.pitland.space.Extent;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.check.Finding;

/** Checks a file entry's lengths against its extents or its embedded data. */
final class LengthRules {
    private final LogicalVolume volume;
    private final Defects defects;
    private final ClaimedBlocks usage;
    private final int blockSize;

    LengthRules(LogicalVolume volume, Defects defects, ClaimedBlocks usage) {
        this.volume = volume;
        this.defects = defects;
        this.usage = usage;
        blockSize = volume.blockSize();
    }

    void checkEmbedded(FileNode node, Supplier<String> subject) throws IOException {
        FileEntry form = node.form();
        long held = form.descriptorsLength.get(node.bytes());
        long room = (long) blockSize - form.descriptors.offsetIn(node.bytes());
        if (held == node.size()) {
            checkTotals(node, 0, subject);
            return;
        }
        Finding finding = defects.about(
                UdfProblem.LENGTH_MISMATCH,
                node,
                subject,
                "its length is " + node.size() + " bytes, but " + held + " are embedded");
        boolean reallyExtents = node.size() > room && form.blocksRecorded.get(node.bytes()) > 0;
        // Of the two lengths, the one that the object size confirms; else the one that loses nothing.
        boolean confirmed = form.objectSize != null && form.objectSize.get(node.bytes()) == held;
        long length = confirmed || node.size() > room
                ? held
                : form.objectSize != null && form.objectSize.get(node.bytes()) == node.size()
                        ? node.size()
                        : Math.max(held, node.size());
        defects.add(
                finding,
                "make the lengths agree",
                Phase.ENTRIES,
                mender -> mender.changeEntry(node.address(), entry -> {
                    if (reallyExtents) {
                        IcbTag.setFormCode(
                                entry.bytes(),
                                (held % AllocationDescriptor.LONG.size() == 0
                                                        && node.address().partition()
                                                                != volume.dataPartition()
                                                                        .reference()
                                                ? AllocationDescriptor.LONG
                                                : AllocationDescriptor.SHORT)
                                        .code());
                    } else {
                        form.descriptorsLength.set(entry.bytes(), length);
                        form.informationLength.set(entry.bytes(), length);
                    }
                }));
    }

    void checkExtents(FileNode node, Allocation allocation, List<String> trouble, Supplier<String> subject)
            throws IOException {
        List<FileExtent> extents = allocation.extents();
        BlockAddress address = node.address();
        long size = node.size();
        long total = 0;
        long body = 0;
        long blocks = 0;
        boolean inRange = true;
        boolean ragged = false;
        for (FileExtent extent : extents) {
            ragged |= total % blockSize != 0 && total < size;
            inRange &= !extent.isAllocated() || usage.exists(extent);
            total += extent.information();
            body = extent.type() == FileExtent.Type.RECORDED ? total : body;
            blocks += extent.type() == FileExtent.Type.RECORDED
                    ? extent.blocks(blockSize).length()
                    : 0;
        }
        long recorded = node.form().blocksRecorded.get(node.bytes());
        if (recorded == 0
                && size > 0
                && node.form().descriptorsLength.get(node.bytes()) == size
                && (!inRange || total != size || !trouble.isEmpty())) {
            defects.add(
                    defects.about(
                            UdfProblem.EXTENTS_UNREADABLE, node, subject, "its embedded data is marked as extents"),
                    "mark it as embedded",
                    Phase.ENTRIES,
                    mender -> mender.changeEntry(
                            address, entry -> IcbTag.setFormCode(entry.bytes(), AllocationDescriptor.EMBEDDED)));
        } else if (!trouble.isEmpty()) {
            long known = Math.min(size, total);
            defects.add(
                    defects.about(UdfProblem.EXTENTS_UNREADABLE, node, subject, trouble.get(0)),
                    "keep the extents that can be read",
                    Phase.CROSS_LINKS,
                    mender -> mender.setExtents(address, extents, known));
        } else if (!inRange) {
            defects.add(
                    defects.about(
                            UdfProblem.EXTENT_OUT_OF_RANGE, node, subject, "an extent lies outside its partition"),
                    "put a hole in its place",
                    Phase.CROSS_LINKS,
                    mender -> mender.setExtents(address, withinRange(node, extents), size));
        } else if (ragged) {
            defects.add(
                    defects.about(
                            UdfProblem.LENGTH_MISMATCH, node, subject, "an extent before the last is not whole blocks"),
                    "round it up",
                    Phase.ENTRIES,
                    mender -> mender.setExtents(address, resized(extents, size), size));
        } else if (size > total || body > size) {
            // The count of blocks sides with one of the two. A last extent rounded up to a block is a known quirk.
            boolean sizeIsRight = !extents.isEmpty()
                    && Extent.blocksFor(size, blockSize) == recorded
                    && (recorded != blocks || isConfirmed(node) || body % blockSize == 0);
            long length = sizeIsRight ? size : size > total ? total : body;
            Finding finding = defects.about(
                    UdfProblem.LENGTH_MISMATCH,
                    node,
                    subject,
                    "its length is " + size + " bytes, but its extents hold " + (size > total ? total : body));
            defects.add(
                    finding.harmlessIf(size <= total && body - size < blockSize),
                    "make the lengths agree",
                    length < size ? Phase.CROSS_LINKS : Phase.ENTRIES,
                    mender -> mender.setExtents(address, sizeIsRight ? resized(extents, size) : extents, length));
        } else {
            checkTotals(node, blocks, subject);
        }
    }

    private static boolean isConfirmed(FileNode node) {
        return node.form().objectSize != null && node.form().objectSize.get(node.bytes()) == node.size();
    }

    private List<FileExtent> withinRange(FileNode node, List<FileExtent> extents) {
        List<FileExtent> kept = new ArrayList<>();
        for (FileExtent extent : extents) {
            // Where only its length is absurd, the file's own tells the true one.
            FileExtent shorter =
                    new FileExtent(extent.type(), Math.max(1, Math.min(extent.length(), node.size())), extent.start());
            boolean lost = extent.isAllocated() && !usage.exists(shorter);
            kept.add(
                    lost
                            ? new FileExtent(FileExtent.Type.HOLE, extent.length(), new BlockAddress(0, 0))
                            : usage.exists(extent) || !extent.isAllocated() ? extent : shorter);
        }
        return kept;
    }

    /** The extents made to hold exactly a size: each whole blocks, and the last that is needed as long as it takes. */
    private List<FileExtent> resized(List<FileExtent> extents, long size) {
        List<FileExtent> fitted = new ArrayList<>();
        long rest = size;
        for (int i = 0; i < extents.size() && rest > 0; i++) {
            FileExtent extent = extents.get(i);
            long length = Math.min(
                    FileExtent.maxLength(blockSize),
                    i + 1 == extents.size() ? rest : Math.min(rest, Extent.roundUp(extent.length(), blockSize)));
            fitted.add(new FileExtent(extent.type(), length, extent.start()));
            rest -= length;
        }
        return fitted;
    }

    private void checkTotals(FileNode node, long blocks, Supplier<String> subject) throws IOException {
        FileEntry form = node.form();
        NumberField objectSize = node.streamDirectory().isEmpty() ? form.objectSize : null;
        if (form.blocksRecorded.get(node.bytes()) != blocks
                || (objectSize != null && objectSize.get(node.bytes()) != node.size())) {
            defects.add(
                    defects.about(
                            UdfProblem.TOTALS_WRONG,
                            node,
                            subject,
                            "its count of blocks or its object size does not match its content"),
                    "recount",
                    Phase.DETAILS,
                    mender -> mender.changeEntry(node.address(), entry -> {
                        form.blocksRecorded.set(entry.bytes(), blocks);
                        if (objectSize != null) {
                            objectSize.set(entry.bytes(), entry.size());
                        }
                    }));
        }
    }
}
