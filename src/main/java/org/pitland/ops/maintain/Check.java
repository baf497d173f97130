package org.pitland.ops.maintain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pitland.document.Document;
import org.pitland.document.Formats;
import org.pitland.document.UnreadableVolume;
import org.pitland.io.CancelledException;
import org.pitland.io.Progress;
import org.pitland.overlay.Overlay;
import org.pitland.udf.disc.UdfProbe;
import org.pitland.volume.Volume;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;

/** Checks an image, and repairs it as one ordinary edit that can be looked at, undone and saved. */
public final class Check {
    /** Each round mends one layer, and a salvaged folder can uncover another. */
    private static final int MOST_ROUNDS = 64;

    private Check() {}

    /** Whether the image has anything that can be checked, however damaged. */
    public static boolean isPossible(Document document) throws IOException {
        return !(document.volume() instanceof UnreadableVolume)
                || UdfProbe.startsAsUdf(document.device())
                || Formats.inspectDamaged(document.device(), document.choice(), Progress.NONE)
                        .isPresent();
    }

    /** All findings, the worst first. */
    public static List<Finding> findings(Document document, Progress progress) throws IOException {
        List<Finding> findings = new ArrayList<>(document.ownFindings());
        findings.addAll(inspect(document, progress).findings());
        findings.sort(Comparator.comparing(Finding::severity).reversed());
        return findings;
    }

    private static CheckResult inspect(Document document, Progress progress) throws IOException {
        Volume volume = document.volume();
        if (volume instanceof UnreadableVolume) {
            return Formats.inspectDamaged(document.device(), document.choice(), progress)
                    .orElseGet(() -> CheckResult.of(volume.findings()));
        }
        return volume.check(progress);
    }

    /** Mends what has a fix. Nothing is written before the document is saved. Returns whether anything changed. */
    public static boolean repair(Document document, Progress progress) throws IOException {
        Optional<String> refusal = document.volume().repairRefusal();
        if (refusal.isPresent()) {
            throw new IOException("the image cannot be repaired: " + refusal.get());
        }
        int before = document.history().size();
        document.editBytes("Repair", device -> {
            Set<List<Finding>> states = new HashSet<>();
            for (int round = 0; round < MOST_ROUNDS; round++) {
                document.reread();
                CheckResult inspection = inspect(document, progress);
                // A fix that leaves the findings as they were would go on for ever.
                if (!states.add(inspection.findings()) || !mend(document, inspection)) {
                    return;
                }
            }
        });
        return document.history().size() > before;
    }

    /** A round that runs into damage or out of space, or spoils the volume, is taken back, and what earlier rounds mended stands. */
    private static boolean mend(Document document, CheckResult inspection) throws IOException {
        Overlay.Mark mark = document.overlay().mark();
        boolean opened = !(document.volume() instanceof UnreadableVolume);
        try {
            boolean mended = inspection.repair(document.now());
            if (opened) {
                document.volume().reopened();
            }
            return mended;
        } catch (CancelledException e) {
            throw e;
        } catch (IOException e) {
            document.overlay().revertTo(mark);
            return false;
        }
    }
}
