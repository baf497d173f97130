package org.pitland.volume.check;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Gathers a volume's findings, each once. */
public final class FindingLog {
    /** More would say nothing new about an image, and could fill the heap. */
    public static final int MOST_KEPT = 100_000;

    private final Set<Finding> findings = new LinkedHashSet<>();

    /** Returns false if the finding is already there, or if the log is full. */
    public synchronized boolean add(Finding finding) {
        return findings.size() < MOST_KEPT && findings.add(finding);
    }

    public synchronized List<Finding> all() {
        return List.copyOf(findings);
    }

    /** The message of the first error, if there is one. */
    public synchronized Optional<String> firstError() {
        return findings.stream().filter(Finding::isError).map(Finding::message).findFirst();
    }
}
