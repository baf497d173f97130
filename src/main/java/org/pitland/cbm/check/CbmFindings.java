package org.pitland.cbm.check;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;

/** Collects the findings of a check, and groups their fixes by the stage of repair in which each is safe to apply. */
final class CbmFindings {

    /**
     * The stages of a repair, in order. One round applies only the first stage that has fixes, because the fixes of a
     * later stage were worked out from structures that an earlier stage may change.
     */
    enum Stage {
        DIRECTORIES,
        CHAINS,
        SHARING,
        INDEXES,
        DETAILS,
        LOST_CHAINS,
        BAM
    }

    /** Changes the image's blocks in memory. */
    @FunctionalInterface
    interface Fix {
        void apply() throws IOException;
    }

    private final FindingLog findings = new FindingLog();
    private final SortedMap<Stage, List<Fix>> fixes = new TreeMap<>();

    void add(Finding finding) {
        findings.add(finding);
    }

    /** Adds a finding that can be repaired. {@code words} tell the user what the fix does. */
    void add(Finding finding, Stage stage, String words, Fix fix) {
        add(finding.withFix(words));
        fixes.computeIfAbsent(stage, any -> new ArrayList<>()).add(fix);
    }

    List<Finding> findings() {
        return findings.all();
    }

    /** Applies the fixes of the first stage that has any. Returns false if there are no fixes at all. */
    boolean applyFirstStage() throws IOException {
        for (Fix fix : fixes.isEmpty() ? List.<Fix>of() : requireNonNull(fixes.get(fixes.firstKey()))) {
            fix.apply();
        }
        return !fixes.isEmpty();
    }
}
