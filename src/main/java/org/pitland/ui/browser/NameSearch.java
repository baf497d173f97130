package org.pitland.ui.browser;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.pitland.io.Progress;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Query;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.entry.Entry;

/** Finds the entries of a volume whose names hold some text, or match a pattern with {@code *} and {@code ?}. */
final class NameSearch implements Query.Steps<FileRows> {
    private static final int ENTRIES_A_STEP = 2000;

    private final Pattern pattern;
    private final Comparator<FileRow> order;
    private final Deque<Entry> pending = new ArrayDeque<>();
    private final Set<Long> entered = new HashSet<>();
    private final List<FileRow> found = new ArrayList<>();

    NameSearch(String sought, Comparator<FileRow> order) {
        this.order = order;
        String glob = sought.contains("*") || sought.contains("?") ? sought : "*" + sought + "*";
        pattern = Pattern.compile(
                Normalizer.normalize(glob, Normalizer.Form.NFC)
                        .replaceAll("\\*+", "*")
                        .codePoints()
                        .mapToObj(c -> c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c)))
                        .collect(Collectors.joining()),
                Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL);
    }

    @Override
    public Optional<FileRows> advance(DocumentSnapshot reading, Progress progress) throws IOException {
        progress.update("", 0, 0);
        if (pending.isEmpty()) {
            pending.add(reading.volume().root());
        }
        for (int seen = 0; seen < ENTRIES_A_STEP && !pending.isEmpty(); seen++) {
            for (Entry entry : readable(reading, pending.removeFirst())) {
                seen++;
                if (pattern.matcher(Normalizer.normalize(entry.name(), Normalizer.Form.NFC))
                        .matches()) {
                    found.add(FileRow.of(reading, entry));
                }
                if (entry.isFolder()) {
                    pending.add(entry);
                }
            }
        }
        if (!pending.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(FileRows.sorted(found.stream(), order));
    }

    private List<Entry> readable(DocumentSnapshot reading, Entry folder) {
        try {
            return TreeWalk.listOnce(reading.volume(), folder, entered);
        } catch (IOException damage) {
            // One damaged folder must not hide what the others hold.
            return List.of();
        }
    }
}
