package org.pitland.cbm.check;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;

/** What the passes have found, each finding with its fix if it has one. */
final class CbmFindings {

    /** A round applies the fixes of the first stage that has any, since later ones rest on what earlier ones mend. */
    enum Stage {
        DIRECTORIES,
        CHAINS,
        SHARING,
        INDEXES,
        DETAILS,
        LOST_CHAINS,
        BAM
    }

    /** Changes blocks in memory. */
    @FunctionalInterface
    interface Fix {
        void apply() throws IOException;
    }

    private final FindingLog findings = new FindingLog();
    private final SortedMap<Stage, List<Fix>> fixes = new TreeMap<>();

    void add(Finding finding) {
        findings.add(finding);
    }

    void add(Finding finding, Stage stage, String words, Fix fix) {
        add(finding.withFix(words));
        fixes.computeIfAbsent(stage, any -> new ArrayList<>()).add(fix);
    }

    List<Finding> findings() {
        return findings.all();
    }

    /** Returns false if there was nothing to apply. */
    boolean applyFirstStage() throws IOException {
        for (Fix fix : fixes.isEmpty() ? List.<Fix>of() : requireNonNull(fixes.get(fixes.firstKey()))) {
            fix.apply();
        }
        return !fixes.isEmpty();
    }
}
