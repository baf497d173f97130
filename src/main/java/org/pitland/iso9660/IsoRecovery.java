package org.pitland.iso9660;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.descriptor.XaField;
import org.pitland.iso9660.read.FileData;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoDirectory;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.text.Text;
import org.pitland.volume.SectorScan;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.entry.Verdict;

/**
 * Finds the files of ISO 9660 trees that no volume descriptor leads to. A directory starts with a record of itself,
 * which gives its own block number, and so shows where its volume starts.
 */
public final class IsoRecovery {
    /** The kinds of tree, from the fullest names to the poorest. */
    private enum Names {
        ROCK_RIDGE,
        JOLIET,
        PLAIN
    }

    private record Found(long sector, long origin, long parent, Names names, List<IsoEntry> entries) {}

    private record Name(Found folder, String name) {}

    private final OverlayDevice device;
    private final Optional<Charset> charset;
    private final Map<Long, Found> bySector = new LinkedHashMap<>();
    private final Map<Long, Name> folderNames = new HashMap<>();

    private IsoRecovery(OverlayDevice device, Optional<Charset> charset) {
        this.device = device;
        this.charset = charset;
    }

    /** Searches sorted ranges of an image for directories. */
    public static List<RecoverableFile> find(
            OverlayDevice device, List<ByteRange> ranges, Optional<Charset> charset, Progress progress)
            throws IOException {
        IsoRecovery search = new IsoRecovery(device, charset);
        SectorScan.run(device, ranges, SECTOR, progress, (offset, sector) -> {
            if (DirectoryRecord.startsDirectory(sector)) {
                search.read(offset / SECTOR, sector);
            }
        });
        return search.files(progress);
    }

    private void read(long sector, Bytes head) throws IOException {
        long origin = sector - DirectoryRecord.LOCATION.get(head);
        long parent = origin + DirectoryRecord.LOCATION.get(head.from(DirectoryRecord.LENGTH.get(head)));
        Bytes systemUse = DirectoryRecord.SYSTEM_USE.in(head);
        int skipped = XaField.starts(systemUse) ? XaField.SIZE : 0;
        boolean rockRidge = SystemUse.layoutOf(systemUse.from(skipped)) != null;
        try {
            Names names = rockRidge ? Names.ROCK_RIDGE : Names.PLAIN;
            List<IsoEntry> entries = entriesOf(sector, origin, names, skipped);
            // Only UTF-16 has zero bytes in a name.
            boolean wide = entries.stream().anyMatch(entry -> entry.identifier().indexOf(0) >= 0);
            Found above = bySector.get(parent);
            if (!rockRidge && (wide || (above != null && above.names == Names.JOLIET))) {
                names = Names.JOLIET;
                entries = entriesOf(sector, origin, names, skipped);
            }
            Found found = new Found(sector, origin, parent, names, entries);
            bySector.put(sector, found);
            entries.stream()
                    .filter(IsoEntry::isFolder)
                    .forEach(folder -> folderNames.put(folder.directorySector(), new Name(found, folder.name())));
        } catch (UnreadableException damaged) {
            // Another tree may name the same files.
        }
    }

    private List<IsoEntry> entriesOf(long sector, long origin, Names names, int skipped) throws IOException {
        Bytes descriptor = Bytes.zeroed(SECTOR);
        IsoDescriptor.TYPE.set(descriptor, names == Names.JOLIET ? IsoDescriptor.SUPPLEMENTARY : IsoDescriptor.PRIMARY);
        IsoDescriptor.SINGLE_BYTE.escapes.set(descriptor, names == Names.JOLIET ? "%/E" : "");
        Hierarchy hierarchy = new Hierarchy(
                new TreeMap<>(Map.of(0L, descriptor)), origin, names == Names.ROCK_RIDGE ? skipped : -1, skipped > 0);
        return IsoDirectory.read(device, hierarchy.inCharset(charset), sector).entries().stream()
                .filter(IsoEntry::isVisible)
                .toList();
    }

    private EntryPath pathOf(Found directory) {
        Deque<String> names = new ArrayDeque<>();
        Set<Long> met = new HashSet<>();
        for (Found at = directory;
                at != null && at.parent != at.sector && names.size() < EntryPath.MAX_DEPTH && met.add(at.sector); ) {
            Name name = folderNames.get(at.sector);
            names.push(name == null ? "#" + at.sector : name.name);
            at = name == null ? null : name.folder;
        }
        EntryPath path = EntryPath.ROOT;
        for (String name : names) {
            path = path.child(name);
        }
        return path;
    }

    /** A file that several trees name is given once, under its fullest name. */
    private List<RecoverableFile> files(Progress progress) throws IOException {
        List<Found> directories = new ArrayList<>(bySector.values());
        directories.sort(Comparator.comparing(Found::names).thenComparing(Found::sector, Comparator.reverseOrder()));
        Map<Long, Long> agreeing =
                directories.stream().collect(Collectors.groupingBy(Found::origin, Collectors.counting()));
        Map<List<ByteRange>, Found> firstNamedIn = new HashMap<>();
        Set<List<Object>> given = new HashSet<>();
        FileData data = new FileData(device);
        List<RecoverableFile> files = new ArrayList<>();
        for (Found directory : directories) {
            progress.update("Searching", files.size(), 0);
            EntryPath folder = pathOf(directory);
            Verdict placed = Verdict.WHOLE.unsureIf(
                    directory.origin != 0 && agreeing.getOrDefault(directory.origin, 0L) < 2,
                    "the start of its volume is a guess");
            for (IsoEntry entry : directory.entries) {
                EntryPath path = folder.child(entry.name());
                if (entry.kind() == EntryKind.FILE || entry.kind() == EntryKind.SYMBOLIC_LINK) {
                    Found first = firstNamedIn.computeIfAbsent(entry.ranges(), any -> directory);
                    if (first.names == directory.names
                            && first.origin == directory.origin
                            && given.add(List.of(path, entry.ranges()))) {
                        files.add(describe(entry, path, data).judged(placed));
                    }
                }
            }
        }
        return files;
    }

    private static RecoverableFile describe(IsoEntry entry, EntryPath path, FileData data) throws IOException {
        String origin = "found by its ISO 9660 directory";
        String target = entry.kind() == EntryKind.SYMBOLIC_LINK ? RockRidge.target(entry) : "";
        Verdict verdict = Verdict.WHOLE.unsureIf(
                !entry.records().stream().allMatch(DirectoryRecord::halvesAgree), "its directory record is damaged");
        try {
            if (entry.ranges().stream().anyMatch(range -> range.start() < 0)) {
                throw new DamageException("it lies before the image's start");
            }
            return new RecoverableFile(
                    path,
                    origin,
                    entry.kind(),
                    entry.attributes(),
                    data.contentOf(entry),
                    target,
                    entry.ranges(),
                    verdict);
        } catch (UnreadableException e) {
            return new RecoverableFile(
                    path,
                    origin,
                    EntryKind.FILE,
                    entry.attributes(),
                    Content.of(new byte[0]),
                    "",
                    List.of(),
                    Verdict.partial(Text.of(e)));
        }
    }
}
