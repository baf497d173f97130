package org.pitland.iso9660.edit;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.read.ShortNames;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Finds the entry of one hierarchy that stands for a path of the leading tree (see {@link IsoWriter}).
 *
 * <p>Mastering tools shorten names and hide entries, so a name alone may not settle it. A file is then matched by the
 * position of its data, which all trees share, and a folder by the data of a file below it. Only entries without any
 * data are matched by a similar name.
 *
 * @param leads whether {@code tree} is itself the leading tree, in which case only names count
 */
record EntryMatcher(EditableHierarchy tree, EditedTree leadingTree, boolean leads) {
    Optional<EditableDirectory> directory(EntryPath path) throws IOException {
        EditableDirectory directory = tree.root;
        if (!path.isRoot()) {
            EditableEntry entry = entry(path).orElse(null);
            directory = entry == null ? null : tree.open(entry);
        }
        if (directory != null) {
            tree.noteUsed(directory);
        }
        return Optional.ofNullable(directory);
    }

    Optional<EditableEntry> entry(EntryPath path) throws IOException {
        EditableDirectory directory =
                path.isRoot() ? null : directory(path.parent()).orElse(null);
        return Optional.ofNullable(directory == null ? null : entryIn(directory, path));
    }

    /** The entry for a path, given the directory for the path's folder. */
    private @Nullable EditableEntry entryIn(EditableDirectory directory, EntryPath path) throws IOException {
        String name = path.name();
        EditableEntry found = directory.named(name).orElse(null);
        if (found == null && leads) {
            return tree.hierarchy.isPlain()
                    ? directory.named(name.toUpperCase(Locale.ROOT)).orElse(null)
                    : null;
        }
        if (found == null || hasOtherData(found, path)) {
            found = search(directory, path).orElse(found);
        }
        if (found != null && !found.matched) {
            directory.match(found, name);
        }
        return found;
    }

    /** This tree may have given an entry's very name to another, as Joliet calls a:b a_b. Their data tells them apart. */
    private boolean hasOtherData(EditableEntry named, EntryPath path) throws IOException {
        if (leads || named.matched) {
            return false;
        }
        // Comparing a folder may read all below it, so that is done only where a neighbour could have got its name.
        if (named.isFolder
                && leadingTree.namesIn(path.parent()).stream()
                        .noneMatch(other -> ShortNames.mayReplace(path.name(), other))) {
            return false;
        }
        Entry wanted = leadingTree.find(path).orElse(null);

        if (wanted == null) {
            return false;
        }
        long start = dataStartOf(wanted);
        return wanted.isFolder() != named.isFolder
                || (start >= 0 ? !holds(named, start) : named.isFolder && holds(named, start));
    }

    private Optional<EditableEntry> search(EditableDirectory directory, EntryPath path) throws IOException {
        Entry wanted = leadingTree.find(path).orElse(null);
        if (wanted == null || (wanted.kind() == EntryKind.SYMBOLIC_LINK && !tree.hierarchy.hasRockRidge())) {
            return Optional.empty();
        }
        long start = dataStartOf(wanted);
        Predicate<EditableEntry> similar = entry -> ShortNames.mayBeShortFor(entry.name, path.name());
        List<EditableEntry> candidates = directory.entries().stream()
                .filter(entry -> !entry.matched && entry.stored.isVisible())
                .filter(entry -> entry.isFolder == wanted.isFolder())
                .filter(entry -> start >= 0 ? entry.isFolder || entry.dataStart() == start : similar.test(entry))
                .toList();
        // A candidate that has the name of another leading entry stands for that one, even if the two share their data.
        List<String> names = candidates.isEmpty() ? List.of() : leadingTree.namesIn(path.parent());
        Set<String> otherNames =
                names.stream().map(ShortNames::lettersAndDigits).collect(Collectors.toSet());
        String name = ShortNames.lettersAndDigits(path.name());
        otherNames.remove(name);
        // The likeliest come first, since a wrong folder must be read to its last file.
        List<EditableEntry> ranked = candidates.stream()
                .filter(entry -> !otherNames.contains(ShortNames.lettersAndDigits(entry.name)))
                .sorted(Comparator.comparing((EditableEntry entry) ->
                                !ShortNames.lettersAndDigits(entry.name).equals(name))
                        .thenComparing(similar.negate()::test))
                .toList();
        for (EditableEntry entry : ranked) {
            if (holds(entry, start) == (start >= 0)) {
                return Optional.of(entry);
            }
        }
        return Optional.empty();
    }

    /** The offset of the data of a file, or of some file below a folder; -1 if there is no data. */
    private long dataStartOf(Entry entry) throws IOException {
        if (entry.kind() == EntryKind.FILE) {
            List<ByteRange> ranges = leadingTree.dataRanges(entry.path());
            return ranges.isEmpty() ? -1 : ranges.get(0).start();
        }
        boolean descend = entry.isFolder() && entry.path().depth() < EntryPath.MAX_DEPTH;
        for (String name : descend ? leadingTree.namesIn(entry.path()) : List.<String>of()) {
            long dataStart =
                    dataStartOf(leadingTree.find(entry.path().child(name)).orElseThrow());
            if (dataStart >= 0) {
                return dataStart;
            }
        }
        return -1;
    }

    /** Whether the data of a file at or below an entry starts at {@code start}. For -1, whether any such file has data. */
    private boolean holds(EditableEntry candidate, long start) throws IOException {
        EditableDirectory directory = tree.open(candidate);
        if (directory == null) {
            return start < 0 ? candidate.dataStart() >= 0 : candidate.dataStart() == start;
        }
        for (EditableEntry inner : directory.entries()) {
            if (inner.stored.isVisible() && holds(inner, start)) {
                return true;
            }
        }
        return false;
    }

    /** Whether some entry in the leading tree's root has a match here. A file must also have the same size. */
    boolean hasCommonEntry() throws IOException {
        for (String name : leadingTree.namesIn(EntryPath.ROOT)) {
            EntryPath path = EntryPath.ROOT.child(name);
            Optional<EditableEntry> candidate = entry(path);
            if (candidate.isPresent()) {
                Entry entry = leadingTree.find(path).orElseThrow();
                long size = ByteRange.totalLength(candidate.get().stored.ranges());
                if (entry.kind() != EntryKind.FILE || entry.size() == size) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The directory for a new entry. An entry there that has the new name, but stands for another, is matched first so that it stays. */
    Optional<EditableDirectory> directoryFor(EntryPath path) throws IOException {
        Optional<EditableDirectory> directory = directory(path.parent());
        EditableEntry taken = leads || directory.isEmpty()
                ? null
                : directory.get().named(path.name()).orElse(null);
        if (taken != null && !taken.matched) {
            for (String other : leadingTree.namesIn(path.parent())) {
                if (!taken.matched && ShortNames.mayBeShortFor(taken.name, other)) {
                    entry(path.parent().child(other));
                }
            }
        }
        return directory;
    }
}
