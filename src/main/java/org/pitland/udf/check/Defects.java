package org.pitland.udf.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.Violation;
import org.pitland.udf.descriptor.AllocationExtentDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.edit.RepairEditor;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;

/** What the passes have found, each finding with its fix if it has one. */
final class Defects {

    /** A round applies the fixes of the first phase that has any, since later ones rest on what earlier ones mend. */
    enum Phase {
        /** Entries that cannot be read as they stand. */
        SALVAGE,
        /** An entry's type, lengths and extents. */
        ENTRIES,
        /** Blocks that a damaged entry has lost, once all that can be given back to their entries have been. */
        LOOSE_DATA,
        /** Extents that are given up or copied. */
        CROSS_LINKS,
        NAMES,
        /** Counts and values within entries and identifiers. */
        DETAILS,
        /** Free space and the volume's counts, once nothing else is left. */
        CLOSING
    }

    /** Writes sectors directly, before any phase. */
    @FunctionalInterface
    interface RawFix {
        void apply(Instant now) throws IOException;
    }

    /** Works through the engine. */
    @FunctionalInterface
    interface Fix {
        void apply(RepairEditor mender) throws IOException;
    }

    private final LogicalVolume volume;
    private final Map<Finding, Finding> findings = new LinkedHashMap<>();
    final List<RawFix> rawFixes = new ArrayList<>();
    final NavigableMap<Phase, List<Fix>> fixes = new TreeMap<>();

    Defects(LogicalVolume volume) {
        this.volume = volume;
    }

    /** Returns false once there are too many to keep. */
    boolean add(Finding finding) {
        if (findings.size() >= FindingLog.MOST_KEPT) {
            return false;
        }
        findings.merge(keyOf(finding), finding, (old, next) -> old.fix().isPresent() ? old : next);
        return true;
    }

    /** Reading reports some of what the passes do, in other words. */
    private static Finding keyOf(Finding finding) {
        return new Finding(
                finding.code(),
                Finding.Severity.NOTE,
                finding.offset(),
                "",
                finding.code().equals(UdfProblem.FIELD_VALUE.code()) ? finding.message() : "");
    }

    /** Nothing is rewritten on a write-once volume, so there it has no fix. */
    void addRaw(Finding finding, String words, RawFix fix) {
        if (add(volume.isWriteOnce() ? finding : finding.withFix(words)) && !volume.isWriteOnce()) {
            rawFixes.add(fix);
        }
    }

    void add(Finding finding, String words, Phase phase, Fix fix) {
        if (add(finding.withFix(words))) {
            fixes.computeIfAbsent(phase, key -> new ArrayList<>()).add(fix);
        }
    }

    List<Finding> findings() {
        return List.copyOf(findings.values());
    }

    /** Reports each forbidden value in a descriptor, whose bytes start at an offset of the image. */
    static List<Finding> fieldFindings(Layout layout, Bytes descriptor, long offset, String subject) {
        List<Violation> violations = layout.violations(descriptor);
        return violations.isEmpty()
                ? List.of()
                : violations.stream()
                        .map(violation -> UdfProblem.FIELD_VALUE
                                .at(
                                        offset + violation.bytes().start() - descriptor.start(),
                                        subject + ": " + violation.field() + " " + violation.problem())
                                .withClause(violation.clause()))
                        .toList();
    }

    static void correctFields(Layout layout, Bytes descriptor) {
        layout.violations(descriptor).forEach(violation -> violation.fix().run());
    }

    /** What is wrong with a tag's version or CRC length, if anything. */
    Optional<String> tagFormFault(Layout layout, Bytes descriptor) {
        long covered = Tag.CRC_LENGTH.get(descriptor) + Tag.SIZE;
        if (Tag.VERSION.get(descriptor) != tagVersion()) {
            return Optional.of("has descriptor version " + Tag.VERSION.get(descriptor) + ", not " + tagVersion());
        }
        boolean exempt = covered == Tag.SIZE
                || layout == AllocationExtentDescriptor.LAYOUT
                || layout.sizeOf(descriptor) > Tag.CRC_LENGTH.maximum();
        return exempt || covered >= layout.sizeOf(descriptor)
                ? Optional.empty()
                : Optional.of("has a CRC over only " + covered + " of its " + layout.sizeOf(descriptor) + " bytes");
    }

    int tagVersion() {
        List<String> announced = volume.session().recognition().identifiers();
        return announced.contains("NSR03")
                ? 3
                : announced.contains("NSR02") ? 2 : volume.revision().descriptorVersion();
    }

    /** Whether some file's blocks can no longer be found through its entry. */
    boolean hasLostData() {
        return findings.values().stream()
                .filter(Finding::isError)
                .map(UdfProblem::of)
                .anyMatch(Set.of(
                        UdfProblem.EXTENT_OUT_OF_RANGE,
                        UdfProblem.EXTENTS_UNREADABLE,
                        UdfProblem.LENGTH_MISMATCH,
                        UdfProblem.CROSS_LINK,
                        UdfProblem.ENTRY_UNREADABLE)::contains);
    }

    /** A finding at an entry. */
    Finding about(UdfProblem problem, FileNode node, Supplier<String> subject, String what) throws DamageException {
        return problem.at(volume.offsetOf(node.icb().location()), subject.get() + ": " + what);
    }
}
