package org.pitland.ops.transfer;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pitland.host.HostNames;
import org.pitland.io.UnreadableException;
import org.pitland.volume.Lookup;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** Works out where the chosen entries of a volume go on the host, a folder at a time, so that any number fit in memory. */
final class ExtractionPlan {
    /** What the host has at an entry's place: nothing, the same entry, or something else. */
    enum HostState {
        ABSENT,
        SAME,
        DIFFERENT
    }

    /** An entry and its place on the host, which lies directly in {@code folder}. */
    record Item(Entry entry, Path folder, Path path, HostState hostState) {}

    /** Hears of each item, parents first. */
    interface Visitor {
        /** Returns where a folder's content goes; empty to leave that out. */
        Optional<Path> visit(Item item) throws IOException;

        default void notice(Notice notice) {}
    }

    private final Volume volume;
    private final Path target;
    final HostNames names;
    final boolean hasFolder;

    /** The entries that go directly into the target; null if that is the root's whole content. */
    private final @Nullable List<Entry> top;

    private final Predicate<EntryPath> wanted;

    ExtractionPlan(Volume volume, List<EntryPath> paths, Path target, Extractor.Placement placement)
            throws IOException {
        this.volume = volume;
        this.target = target;
        names = new HostNames(target);
        List<Entry> entries = new ArrayList<>();
        Set<EntryPath> chosen = new HashSet<>();
        Set<EntryPath> above = new HashSet<>();
        for (EntryPath path : paths) {
            Entry entry = Lookup.entry(volume, path);
            if (chosen.add(entry.path())) {
                entries.add(entry);
            }
            for (EntryPath at = entry.path(); above.add(at); ) {
                at = at.parent();
            }
        }
        entries.removeIf(entry -> isWithinAny(entry.path(), chosen));
        hasFolder = entries.stream().anyMatch(Entry::isFolder);
        boolean everything = chosen.contains(EntryPath.ROOT);
        top = placement == Extractor.Placement.OWN_NAME && !everything ? entries : null;
        wanted = everything || top != null ? path -> true : path -> above.contains(path) || isWithinAny(path, chosen);
    }

    private static boolean isWithinAny(EntryPath path, Set<EntryPath> folders) {
        return !path.isRoot() && (folders.contains(path.parent()) || isWithinAny(path.parent(), folders));
    }

    /** With {@code compare}, what the host has at each place is found out. Without it, every place counts as empty. */
    void walk(boolean compare, Visitor visitor) throws IOException {
        TreeWalk<TargetFolder> walk = new TreeWalk<>(volume, this::inOrder, (folder, cause) -> {
            if (!(cause instanceof UnreadableException)) {
                throw cause;
            }
            visitor.notice(Extractor.loss(folder, cause));
        });
        TargetFolder start = new TargetFolder(target, compare, names);
        if (top == null) {
            walk.enter(volume.root(), start);
        } else {
            walk.enter(top, start);
        }
        for (Entry entry; (entry = walk.next()) != null; ) {
            TargetFolder folder = walk.context();
            String name = folder.nameFor(entry, volume);
            if (!name.equals(entry.name())) {
                visitor.notice(new Notice(
                        entry.path().toString(),
                        (names.map(entry.name()).equals(entry.name())
                                        ? "this disk takes the name for that of another file, so it becomes '"
                                        : "this name cannot be stored here, and becomes '")
                                + name + "'",
                        false));
            }
            Path path = folder.path.resolve(name);
            Item item =
                    new Item(entry, folder.path, path, folder.existed ? hostStateOf(entry, path) : HostState.ABSENT);
            Optional<Path> within = visitor.visit(item);
            if (entry.isFolder() && within.isPresent()) {
                walk.enter(entry, new TargetFolder(within.get(), item.hostState == HostState.SAME, names));
            }
        }
    }

    /** The wanted entries. Names that the host stores as they are come first, so that a changed name never takes theirs. */
    private List<Entry> inOrder(List<Entry> entries) {
        List<Entry> ordered = new ArrayList<>();
        List<Entry> changed = new ArrayList<>();
        for (Entry entry : entries) {
            if (wanted.test(entry.path())) {
                (names.map(entry.name()).equals(entry.name()) ? ordered : changed).add(entry);
            }
        }
        ordered.addAll(changed);
        return ordered;
    }

    private HostState hostStateOf(Entry entry, Path path) {
        try {
            return !Files.exists(path, NOFOLLOW_LINKS)
                    ? HostState.ABSENT
                    : (entry.isFolder()
                                    ? Files.isDirectory(path, NOFOLLOW_LINKS)
                                    : HostWriter.holds(path, volume, entry))
                            ? HostState.SAME
                            : HostState.DIFFERENT;
        } catch (IOException unreadable) {
            return HostState.DIFFERENT;
        }
    }
}
