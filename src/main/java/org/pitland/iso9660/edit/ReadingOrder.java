package org.pitland.iso9660.edit;

import static java.util.Objects.requireNonNull;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.volume.entry.EntryKind;

/**
 * The order that libarchive needs, which is the {@code tar} of Windows and macOS. It reads one hierarchy, here called the
 * <em>streamed</em> one, from front to back, and ECMA-119 promises none of what it relies on:
 *
 * <ul>
 * <li>A directory lies after its parent. Joliet's root lies after Rock Ridge's, or else Joliet is read instead.
 * <li>Continuation areas fill the sectors right after a directory, and lie before the data of their files. An area that is
 * missed hides all later ones.
 * <li>Relocated directories lie in {@code rr_moved}, and are shown neither in the root nor within each other.
 * <li>To be read from a pipe, all data lies after its directory.
 * </ul>
 */
public final class ReadingOrder {
    private ReadingOrder() {}

    /** A place where a hierarchy is out of order. */
    public record Fault(Kind kind, long offset, String message) {}

    public enum Kind {
        DIRECTORY,
        ROOT,
        RELOCATION,
        AREA,
        DATA
    }

    /** libarchive does not find Rock Ridge behind an XA field. */
    private static boolean seesRockRidge(Hierarchy hierarchy) {
        return hierarchy.hasRockRidge() && !hierarchy.xa();
    }

    public static Hierarchy streamed(IsoImage image) {
        return seesRockRidge(image.primary())
                ? image.primary()
                : image.joliet().filter(joliet -> joliet.origin() == 0).orElse(image.primary());
    }

    /** Whether the root of a hierarchy must lie after that of the streamed one. */
    static boolean followsStreamed(Hierarchy hierarchy, Hierarchy streamed) {
        return hierarchy.isJoliet() && hierarchy.origin() == 0 && seesRockRidge(streamed);
    }

    /** Whether a file's data must lie after its directory even in an image that libarchive can seek in. */
    static boolean isContinued(EditableEntry file) {
        return !file.areas.isEmpty() && seesRockRidge(file.stored.hierarchy()) && file.stored.kind() == EntryKind.FILE;
    }

    /** Whether libarchive follows the relocation of a directory, provided that its files come after all that leads to them. */
    static boolean followsRelocation(EditableHierarchy tree, EditableDirectory relocated) {
        EditableDirectory shownIn = requireNonNull(relocated.shownIn);
        return shownIn != tree.root
                && !shownIn.isWithinRelocated()
                && tree.root
                        .subdirectories()
                        .anyMatch(entry -> entry.directory == relocated.parent && entry.name.matches("\\.?rr_moved"));
    }

    /** What stops libarchive from reading a hierarchy out of a file. The hierarchy must be undamaged. */
    public static List<Fault> faultsOf(IsoImage image, Hierarchy hierarchy) throws IOException {
        EditableHierarchy tree = EditableHierarchy.read(image, hierarchy);
        List<Fault> faults = new ArrayList<>();
        Hierarchy streamed = streamed(image);
        if (hierarchy.equals(streamed)) {
            image.hierarchies().stream()
                    .filter(other -> followsStreamed(other, streamed) && other.rootSector() < streamed.rootSector())
                    .forEach(other -> faults.add(new Fault(
                            Kind.ROOT,
                            tree.root.extent.start(),
                            "the root lies after Joliet's, so libarchive reads Joliet, without long"
                                    + " names, links and modes")));
        }
        List<EditableDirectory> directories = tree.directories();
        for (EditableDirectory directory : directories) {
            for (EditableEntry entry : directory.subdirectories().toList()) {
                boolean link = !entry.stored.has(DirectoryRecord.DIRECTORY);
                if (!link && requireNonNull(entry.directory).extent.start() < directory.extent.start()) {
                    faults.add(fault(Kind.DIRECTORY, entry, "the folder '%s' lies before its parent"));
                } else if (link && directory == tree.root && seesRockRidge(hierarchy)) {
                    faults.add(fault(Kind.RELOCATION, entry, "the relocated folder '%s' is shown in the root"));
                }
            }
        }
        if (seesRockRidge(hierarchy)) {
            findAreaFaults(directories, hierarchy.equals(streamed), faults);
        }
        return faults;
    }

    private static void findAreaFaults(List<EditableDirectory> directories, boolean streamed, List<Fault> faults) {
        NavigableSet<Long> wanted = new TreeSet<>();
        directories.forEach(directory -> directory.entriesRead().stream()
                .flatMap(EditableEntry::areaSectors)
                .forEach(range -> wanted.add(range.start())));
        Set<Long> reached = new HashSet<>();
        for (EditableDirectory directory : directories) {
            for (long at = directory.extent.end(); wanted.contains(at); at += SECTOR) {
                reached.add(at);
            }
        }
        for (EditableDirectory directory : directories) {
            for (EditableEntry entry : directory.entriesRead()) {
                List<Long> starts = entry.areaSectors().map(ByteRange::start).toList();
                // The root's own area says nothing that libarchive needs, so missing it matters only to later areas.
                Predicate<Long> missed =
                        at -> !reached.contains(at) && (entry != directory.selfEntry || wanted.higher(at) != null);
                if (starts.stream().anyMatch(missed.or(at -> at < directory.extent.start()))) {
                    faults.add(fault(Kind.AREA, entry, "the continuation area of '%s' does not follow its directory"));
                } else if (streamed
                        && isContinued(entry)
                        && entry.dataStart() >= 0
                        && entry.dataStart() <= Collections.max(starts)) {
                    faults.add(fault(Kind.DATA, entry, "the continuation area of '%s' lies after the file's data"));
                }
            }
        }
    }

    private static Fault fault(Kind kind, EditableEntry entry, String words) {
        String name = DirectoryRecord.isSelfOrParent(entry.stored.first()) ? "/" : entry.name;
        return new Fault(
                kind,
                entry.stored.offset(),
                words.replace("%s", name) + ", which libarchive (tar on Windows and macOS) cannot read");
    }
}
