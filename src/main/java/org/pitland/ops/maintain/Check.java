package org.pitland.ops.maintain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;

/** Checks an image, and repairs it as one ordinary edit that can be looked at, undone and saved. */
public final class Check {
    /** A round repairs one layer of the volume, and a folder that it salvages can uncover further faults. */
    private static final int MOST_ROUNDS = 64;

    private Check() {}

    /** All findings, the worst first. */
    public static List<Finding> findings(Document document, Progress progress) throws IOException {
        List<Finding> findings = new ArrayList<>(document.fileFindings());
        findings.addAll(document.check(progress).findings());
        // Each format has its own code for an image that is cut short, such as "iso-truncated".
        boolean cut = findings.stream().anyMatch(finding -> finding.code().endsWith("truncated"));
        findings.addAll(LostSectors.findings(document, cut, progress));
        findings.sort(Comparator.comparing(Finding::severity).reversed());
        return findings;
    }

    /**
     * Repairs what has a fix, and returns whether anything changed. Nothing is written before the document is saved.
     */
    public static boolean repair(Document document, Progress progress) throws IOException {
        RefusedException.ifPresent(document.volume().writeStatus().repairRefusal(), "the image cannot be repaired: ");
        int before = document.history().size();
        document.change("Repair", EditKind.REPAIR, transaction -> {
            Set<List<Finding>> states = new HashSet<>();
            for (int round = 0; round < MOST_ROUNDS; round++) {
                CheckResult result = transaction.check(progress);
                // A fix that leaves the findings as they were would go on for ever. A round that runs into damage or
                // out of space is taken back, and what earlier rounds repaired stands.
                if (!states.add(result.findings()) || !transaction.attempt(() -> result.repair(document.now()))) {
                    return;
                }
            }
        });
        return document.history().size() > before;
    }
}
