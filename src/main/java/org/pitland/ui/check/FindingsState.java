package org.pitland.ui.check;

import static org.pitland.ui.kit.Messages.text;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.pitland.ui.kit.Messages;
import org.pitland.volume.check.Finding;

/**
 * What is known to be wrong with an image.
 *
 * @param findings the findings, worst first
 * @param checked false if no check has run, and these are only the findings that reading has met
 * @param counts the number of findings of each severity that occurs, worst first
 * @param fixable the number of findings that have a fix
 */
public record FindingsState(List<Finding> findings, boolean checked, Map<Finding.Severity, Long> counts, long fixable) {
    public static final FindingsState NOTHING = of(List.of(), false);

    static FindingsState of(List<Finding> findings, boolean checked) {
        List<Finding> worstFirst = findings.stream()
                .sorted(Comparator.comparing(Finding::severity).reversed())
                .toList();
        Map<Finding.Severity, Long> counts = new TreeMap<>(Comparator.reverseOrder());
        findings.forEach(finding -> counts.merge(finding.severity(), 1L, Long::sum));
        long fixable =
                findings.stream().filter(finding -> finding.fix().isPresent()).count();
        return new FindingsState(worstFirst, checked, counts, fixable);
    }

    public Optional<Finding.Severity> worst() {
        return counts.keySet().stream().findFirst();
    }

    /** Such as "2 errors, 1 note". */
    public String tally() {
        if (findings.isEmpty()) {
            return text(checked ? "status.no-findings" : "status.unchecked");
        }
        return counts.entrySet().stream()
                .map(count -> text("status." + Messages.idOf(count.getKey()), count.getValue()))
                .collect(Collectors.joining(", "));
    }
}
