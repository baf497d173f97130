package org.pitland.ui.model;

import static java.util.Objects.requireNonNull;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Progress;
import org.pitland.volume.Lookup;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** How much each folder holds. It is counted in short steps, once the owners of the blocks are known. */
public final class FolderSizes {
    /** What lies within a folder, at any depth. */
    public record Totals(long files, long folders, long bytes) {
        public static final Totals NONE = new Totals(0, 0, 0);

        /** The entry alone, without its content. */
        public static Totals of(Entry entry) {
            return entry.isFolder()
                    ? new Totals(0, 1, 0)
                    : new Totals(1, 0, entry.kind() == EntryKind.FILE ? entry.size() : 0);
        }

        public Totals plus(Totals other) {
            return new Totals(files + other.files, folders + other.folders, bytes + other.bytes);
        }

        /** Such as "3 files and 1 folder". */
        public String countText() {
            return text("totals.count", files, folders);
        }
    }

    private static final int ENTRIES_A_STEP = 2000;

    private final ReadOnlyObjectWrapper<Map<EntryPath, Totals>> known = new ReadOnlyObjectWrapper<>(Map.of());

    FolderSizes(OpenImage image) {
        Query query = new Query(image, unreadable -> known.set(Map.of()));
        image.onChange(() -> {
            query.cancel();
            known.set(Map.of());
        });
        image.onIndexed(() -> query.askInSteps(new Count(EntryPath.ROOT), known::set));
    }

    /** The totals of every folder; none while they are being counted. */
    public ReadOnlyObjectProperty<Map<EntryPath, Totals>> known() {
        return known.getReadOnlyProperty();
    }

    /** Counts one folder at once, on the worker thread. */
    public static Totals within(DocumentSnapshot snapshot, EntryPath folder, Progress progress) throws IOException {
        Count count = new Count(folder);
        Optional<Map<EntryPath, Totals>> all = Optional.empty();
        while (all.isEmpty()) {
            progress.update("", 0, 0);
            all = count.advance(snapshot, progress);
        }
        return all.get().getOrDefault(folder, Totals.NONE);
    }

    private static final class Count implements Query.SteppedRead<Map<EntryPath, Totals>> {
        private final Map<EntryPath, Totals> totals = new HashMap<>();

        /** Parents come before their content, so going backwards adds each folder to its parent once it is complete. */
        private final List<EntryPath> entered = new ArrayList<>();

        private final EntryPath top;
        private @Nullable TreeWalk<EntryPath> walk;
        private long revision;

        Count(EntryPath top) {
            this.top = top;
        }

        @Override
        public Optional<Map<EntryPath, Totals>> advance(DocumentSnapshot snapshot, Progress progress)
                throws IOException {
            if (walk == null) {
                revision = snapshot.revision();
                totals.put(top, Totals.NONE);
                walk = new TreeWalk<>(snapshot.volume(), entries -> entries, TreeWalk.SKIP_DAMAGED);
                walk.enter(Lookup.entry(snapshot.volume(), top), top);
            } else if (revision != snapshot.revision()) {
                return Optional.of(Map.of());
            }
            for (int i = 0; i < ENTRIES_A_STEP; i++) {
                Entry entry = walk.next();
                if (entry == null) {
                    return Optional.of(summed());
                }
                totals.merge(walk.context(), Totals.of(entry), Totals::plus);
                if (entry.isFolder() && totals.putIfAbsent(entry.path(), Totals.NONE) == null) {
                    entered.add(entry.path());
                    walk.enter(entry, entry.path());
                }
            }
            return Optional.empty();
        }

        private Map<EntryPath, Totals> summed() {
            for (int i = entered.size() - 1; i >= 0; i--) {
                totals.merge(entered.get(i).parent(), requireNonNull(totals.get(entered.get(i))), Totals::plus);
            }
            return totals;
        }
    }
}
