package org.pitland.ui.browser;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Progress;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Query;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.entry.Entry;

/** Finds the entries of a volume whose names hold some text, or match a pattern with {@code *} and {@code ?}. */
final class NameSearch implements Query.SteppedRead<SortedRows> {
    private static final int ENTRIES_A_STEP = 2000;

    private final Pattern pattern;
    private final Comparator<FileRow> order;
    private final boolean withStarts;
    private @Nullable TreeWalk<Entry> walk;
    private final List<FileRow> found = new ArrayList<>();

    NameSearch(String sought, Comparator<FileRow> order, boolean withStarts) {
        this.withStarts = withStarts;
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
    public Optional<SortedRows> advance(DocumentSnapshot snapshot, Progress progress) throws IOException {
        progress.update("", 0, 0);
        if (walk == null) {
            walk = new TreeWalk<>(snapshot.volume(), entries -> entries, TreeWalk.SKIP_DAMAGED);
            walk.enter(snapshot.volume().root(), snapshot.volume().root());
        }
        for (int seen = 0; seen < ENTRIES_A_STEP; seen++) {
            Entry entry = walk.next();
            if (entry == null) {
                return Optional.of(SortedRows.sorted(found.stream(), order));
            }
            if (pattern.matcher(Normalizer.normalize(entry.name(), Normalizer.Form.NFC))
                    .matches()) {
                found.add(FileRow.of(snapshot, entry, withStarts));
            }
            if (entry.isFolder()) {
                walk.enter(entry, entry);
            }
        }
        return Optional.empty();
    }
}
