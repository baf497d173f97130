package org.pitland.ui.browser;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.pitland.volume.entry.EntryPath;

/** The rows of the table in their order, with an index that spares the JavaFX thread a search through them. */
record SortedRows(List<FileRow> inOrder, Map<EntryPath, Integer> indices) {
    static SortedRows sorted(Stream<FileRow> rows, Comparator<FileRow> order) {
        List<FileRow> sorted = rows.sorted(order).toList();
        Map<EntryPath, Integer> places = new HashMap<>(sorted.size() * 2);
        for (int i = 0; i < sorted.size(); i++) {
            places.putIfAbsent(sorted.get(i).path(), i);
        }
        return new SortedRows(sorted, places);
    }

    static SortedRows none() {
        return new SortedRows(List.of(), Map.of());
    }
}
