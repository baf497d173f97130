package org.pitland.volume;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;

/** Visits everything below a folder, parents first. A folder that cannot be read does not stop it. */
public final class TreeWalk {
    /** Hears of each entry and each failure. */
    public interface Visitor {
        /** Returns whether to enter the entry, if it is a folder. */
        boolean visit(Entry entry) throws IOException;

        /** Called for a folder whose content cannot be listed. */
        void failed(Entry folder, IOException cause) throws IOException;
    }

    private final Volume volume;
    private final Visitor visitor;
    private final Set<Long> entered = new HashSet<>();

    private TreeWalk(Volume volume, Visitor visitor) {
        this.volume = volume;
        this.visitor = visitor;
    }

    /** Visits a folder's entries in order of their names, but not the folder itself. */
    public static void below(Volume volume, Entry folder, Visitor visitor) throws IOException {
        new TreeWalk(volume, visitor).enter(folder);
    }

    /** Lists a folder, unless its ID is in {@code entered}, so that no walk can loop. */
    public static List<Entry> listOnce(Volume volume, Entry folder, Set<Long> entered) throws IOException {
        if (!entered.add(folder.id())) {
            throw new DamageException("this folder is recorded in two places, or within itself");
        }
        return volume.list(folder);
    }

    private void enter(Entry folder) throws IOException {
        List<Entry> entries;
        try {
            entries = new ArrayList<>(listOnce(volume, folder, entered));
        } catch (IOException e) {
            visitor.failed(folder, e);
            return;
        }
        entries.sort(Comparator.comparing(Entry::name));
        for (Entry entry : entries) {
            if (visitor.visit(entry) && entry.isFolder()) {
                enter(entry);
            }
        }
    }

    /** The readable files that have data, by their first byte in the image. */
    public static Map<Long, Entry> filesByStart(Volume volume) throws IOException {
        Map<Long, Entry> files = new HashMap<>();
        below(volume, volume.root(), new Visitor() {
            @Override
            public boolean visit(Entry entry) throws IOException {
                List<ByteRange> ranges;
                try {
                    ranges = entry.kind() == EntryKind.FILE ? volume.dataRanges(entry) : List.of();
                } catch (UnreadableException unreadable) {
                    return false;
                }
                ranges.stream().findFirst().ifPresent(first -> files.putIfAbsent(first.start(), entry));
                return true;
            }

            @Override
            public void failed(Entry folder, IOException cause) {}
        });
        return files;
    }
}
