package org.pitland.udf.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.Violation;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.edit.RepairEditor;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;

/**
 * Collects what the passes find, and the fixes for it. A fix is only stored here; {@link UdfCheck} applies it later.
 */
final class Defects {
    /**
     * The order of the fixes. A round of repair applies only the first phase that has any, because the findings of
     * later phases may be mere effects of earlier damage. The volume is then checked again.
     */
    enum Phase {
        /** Makes entries readable that cannot be read as they stand. */
        SALVAGE,
        /** Corrects an entry's type, lengths and extents, without giving up any block. */
        ENTRIES,
        /** Saves blocks that are still without an owner in lost+found, before a later phase can reuse them. */
        LOOSE_DATA,
        /** Gives up extents, or copies those that have two owners. */
        CROSS_LINKS,
        /** Rebuilds directories, and adds, removes or changes names. */
        NAMES,
        /** Corrects counts and values within entries and identifiers. */
        DETAILS,
        /** Records the free space and the counts, and marks the volume closed. */
        CLOSING
    }

    /** A fix that writes sectors directly. All such fixes are applied in a round of their own, before any phase. */
    @FunctionalInterface
    interface RawFix {
        void apply(Instant now) throws IOException;
    }

    /** A fix that works through the editing engine. */
    @FunctionalInterface
    interface Fix {
        void apply(RepairEditor editor) throws IOException;
    }

    private static final List<UdfProblem> DATA_LOSSES = List.of(
            UdfProblem.EXTENT_OUT_OF_RANGE,
            UdfProblem.EXTENTS_UNREADABLE,
            UdfProblem.LENGTH_MISMATCH,
            UdfProblem.CROSS_LINK,
            UdfProblem.ENTRY_UNREADABLE);

    final List<RawFix> rawFixes = new ArrayList<>();
    final NavigableMap<Phase, List<Fix>> fixes = new TreeMap<>();

    /** The descriptor version that every tag should have, going by the recognition sequence. */
    final int tagVersion;

    private final LogicalVolume volume;
    private final Map<List<Object>, Finding> findings = new LinkedHashMap<>();

    Defects(LogicalVolume volume) {
        this.volume = volume;
        List<String> announced = volume.session().recognition().identifiers();
        int otherwise = announced.contains("NSR02") ? 2 : volume.revision().descriptorVersion();
        tagVersion = announced.contains("NSR03") ? 3 : otherwise;
    }

    /**
     * Adds a finding without a fix, and returns false if there are too many to keep.
     *
     * <p>The readers and the passes report some damage in different words, so only one finding of each kind is kept for
     * each offset: the first that has a fix. Wrong field values are told apart by their messages too.
     */
    boolean add(Finding finding) {
        if (findings.size() >= FindingLog.MOST_KEPT) {
            return false;
        }
        String detail = UdfProblem.FIELD_VALUE.isKindOf(finding) ? finding.message() : "";
        List<Object> key = List.of(finding.code(), finding.offset(), detail);
        findings.merge(key, finding, (old, next) -> old.fix().isPresent() ? old : next);
        return true;
    }

    /** Adds a finding with a fix, which {@code action} describes to the user. */
    void add(Finding finding, String action, Phase phase, Fix fix) {
        if (add(finding.withFix(action))) {
            fixes.computeIfAbsent(phase, key -> new ArrayList<>()).add(fix);
        }
    }

    /** Adds a finding whose fix changes the bytes of a file entry. */
    void addEntryFix(Finding finding, String action, Phase phase, VisitedEntry entry, Consumer<Bytes> change) {
        add(finding, action, phase, editor -> editor.changeEntry(entry.address, node -> change.accept(node.bytes())));
    }

    /** Adds a finding with a raw fix. On a write-once volume no sector can be rewritten, so the fix is left out. */
    void addRaw(Finding finding, String action, RawFix fix) {
        if (add(volume.isWriteOnce() ? finding : finding.withFix(action)) && !volume.isWriteOnce()) {
            rawFixes.add(fix);
        }
    }

    List<Finding> findings() {
        return List.copyOf(findings.values());
    }

    /** A finding at an entry, whose message starts with the entry's path. */
    Finding about(UdfProblem problem, VisitedEntry entry, String what) throws DamageException {
        return problem.at(volume.offsetOf(entry.location), entry.path() + ": " + what);
    }

    /**
     * A finding for each forbidden value in a descriptor that lies at an offset of the image. The list may be changed.
     */
    static List<Finding> fieldFindings(Layout layout, Bytes descriptor, long offset, String subject) {
        List<Finding> found = new ArrayList<>();
        for (Violation violation : layout.violations(descriptor)) {
            long at = offset + violation.bytes().start() - descriptor.start();
            String message = subject + ": " + violation.field() + " " + violation.problem();
            found.add(UdfProblem.FIELD_VALUE.at(at, message).withClause(violation.clause()));
        }
        return found;
    }

    static void correctFields(Layout layout, Bytes descriptor) {
        layout.violations(descriptor).forEach(violation -> violation.fix().run());
    }

    void correctFieldsAndVersion(Layout layout, Bytes descriptor) {
        correctFields(layout, descriptor);
        Tag.VERSION.set(descriptor, tagVersion);
    }

    /** What is wrong with a tag's version or CRC length, if anything, in words that follow the descriptor's name. */
    Optional<String> tagFormFault(Layout layout, Bytes descriptor) {
        if (Tag.VERSION.get(descriptor) != tagVersion) {
            return Optional.of("has descriptor version " + Tag.VERSION.get(descriptor) + ", not " + tagVersion);
        }
        long covered = Tag.coveredLength(descriptor);
        long size = layout.sizeOf(descriptor);
        boolean exempt = covered == Tag.SIZE || size > Tag.CRC_LENGTH.maximum();
        return exempt || covered >= size
                ? Optional.empty()
                : Optional.of("has a CRC over only " + covered + " of its " + size + " bytes");
    }

    /** Whether some file's blocks can no longer be found through its entry. */
    boolean hasLostData() {
        return findings.values().stream()
                .filter(Finding::isError)
                .anyMatch(finding -> DATA_LOSSES.stream().anyMatch(problem -> problem.isKindOf(finding)));
    }
}
