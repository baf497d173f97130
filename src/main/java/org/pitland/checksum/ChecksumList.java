package org.pitland.checksum;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.boot.BootReferences;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.Medium;

/**
 * A list in the root such as md5sum.txt, by which an installer tests its files. A renewal keeps every line that is still
 * right, so it reads only the files that have changed. A file that the list has always left out stays out.
 */
public final class ChecksumList {
    private static final Pattern NAME = Pattern.compile("(?i)(md5|sha1|sha256|sha512)sums?(\\.txt)?");
    private static final Pattern LINE = Pattern.compile("(\\p{XDigit}{32,128})( [ *])(\\./)?([^\\r\\n]+)(\\r?\\n?)");
    private static final int MAX_BYTES = 64 << 20;

    /** A line to write: its text as it stands, or the text around the sum of a file. */
    private record Line(String text, @Nullable Entry summed) {}

    private final Volume volume;
    private final Entry file;
    private final String algorithm;
    private final String text;
    private final List<Line> lines = new ArrayList<>();

    private ChecksumList(Volume volume, Entry file, String algorithm) throws IOException {
        this.volume = volume;
        this.file = file;
        this.algorithm = algorithm;
        // Latin-1 keeps every byte of a line that is not changed.
        text = new String(volume.content(file).read(0, (int) file.size()), ISO_8859_1);
    }

    /** The lists that the edits of a log have made stale. */
    public static List<ChecksumList> staleIn(OverlayDevice device, Volume volume, ChangeLog log) throws IOException {
        List<ChecksumList> stale = new ArrayList<>();
        boolean disc = volume.layout().isoSession().isPresent()
                || volume.formatSettings().get(CommonOptions.MEDIUM, Medium.HD).isMastered();
        for (String name : disc
                ? List.of(
                        "md5sum.txt",
                        "sha1sum.txt",
                        "sha256sum.txt",
                        "sha512sum.txt",
                        "md5sums.txt",
                        "sha256sums.txt",
                        "MD5SUMS",
                        "SHA256SUMS",
                        "SHA512SUMS")
                : List.<String>of()) {
            Optional<Entry> file = volume.child(volume.root(), name)
                    .filter(entry -> entry.kind() == EntryKind.FILE && entry.size() <= MAX_BYTES);
            if (file.isPresent()) {
                ChecksumList list = new ChecksumList(
                        volume,
                        file.get(),
                        NAME.matcher(name)
                                .replaceAll("$1")
                                .toUpperCase(Locale.ROOT)
                                .replace("SHA", "SHA-"));
                if (list.plan(device, log)) {
                    stale.add(list);
                }
            }
        }
        return stale;
    }

    public Entry file() {
        return file;
    }

    /** A signed list cannot be renewed, since only its author could sign it again. */
    public boolean isSigned() throws IOException {
        boolean signed = text.startsWith("-----BEGIN PGP SIGNED MESSAGE");
        for (String suffix : List.of(".sig", ".asc", ".gpg", ".sign")) {
            signed |= volume.child(volume.root(), file.name() + suffix).isPresent();
        }
        return signed;
    }

    /** Works out the new lines without reading a file, and returns whether any differs. */
    private boolean plan(OverlayDevice device, ChangeLog log) throws IOException {
        // A list that the user has put in is right for the edits before it.
        int since = -1;
        Map<EntryPath, Integer> created = new LinkedHashMap<>();
        Set<EntryPath> replaced = new HashSet<>();
        for (int i = 0; i < log.changes().size(); i++) {
            if (log.changes().get(i) instanceof ChangeLog.Deleted deleted) {
                replaced.add(deleted.path());
            } else if (log.changes().get(i) instanceof ChangeLog.Created added) {
                ChangeLog.Fate fate = log.fateOf(added.folder().child(added.name()), i);
                Optional<Entry> entry = fate.deleted() ? Optional.empty() : volume.find(fate.path());
                if (entry.isPresent()) {
                    created.put(entry.get().path(), i);
                    since = entry.get().path().equals(file.path()) ? i : since;
                }
            }
        }
        int listed = since;
        created.values().removeIf(index -> index <= listed);
        Set<Long> patched = patchedStarts(device);
        Set<EntryPath> covered = new HashSet<>(replaced);
        String form = "  ./";
        boolean changed = false;
        for (String line : text.split("(?<=\n)", -1)) {
            Matcher parts = LINE.matcher(line);
            if (!parts.matches()) {
                lines.add(new Line(line, null));
                continue;
            }
            form = parts.group(2) + Objects.toString(parts.group(3), "");
            EntryPath path = EntryPath.parse(new String(parts.group(4).getBytes(ISO_8859_1), UTF_8));
            ChangeLog.Fate fate = log.fateOf(path, since);
            Entry now = targetOf(fate.path());
            boolean moved = !fate.path().equals(path);
            if (now == null && (fate.deleted() || moved)) {
                changed = true;
                continue;
            }
            boolean rewritten = now != null
                    && !now.path().equals(file.path())
                    && (fate.deleted() || created.containsKey(now.path()) || isPatched(now, patched));
            String rest = form + (moved ? spelled(fate.path()) : parts.group(4)) + parts.group(5);
            lines.add(rewritten ? new Line(rest, now) : new Line(parts.group(1) + rest, null));
            covered.add(now == null ? path : now.path());
            changed |= rewritten || moved;
        }
        String end = text.contains("\r\n") ? "\r\n" : "\n";
        boolean unended = !text.isEmpty() && !text.endsWith("\n");
        for (EntryPath path : created.keySet()) {
            Entry added = targetOf(path);
            if (added != null
                    && !covered.contains(path)
                    && !NAME.matcher(path.name()).matches()
                    && !path.toString().matches("(?s).*[\\\\\\r\\n].*")) {
                lines.add(new Line(unended ? end : "", null));
                unended = false;
                lines.add(new Line(form + spelled(path) + end, added));
                changed = true;
            }
        }
        return changed;
    }

    private static String spelled(EntryPath path) {
        return new String(path.toString().substring(1).getBytes(UTF_8), ISO_8859_1);
    }

    /** The file that a path leads to; null if there is none. */
    private @Nullable Entry targetOf(EntryPath path) throws IOException {
        try {
            Entry entry = Lookup.target(volume, path);
            return entry.kind() == EntryKind.FILE ? entry : null;
        } catch (FileSystemException missing) {
            return null;
        }
    }

    /** The starts of the boot catalog and of the boot images, where an edit has rewritten an address in them. */
    private Set<Long> patchedStarts(OverlayDevice device) throws IOException {
        BootReferences references = BootReferences.read(device, volume);
        return Stream.concat(
                        references.entries().stream()
                                .filter(BootEntry::infoTable)
                                .map(entry -> entry.image().start()),
                        references.catalog().stream().map(catalog -> catalog.sector() * IsoDescriptor.SECTOR))
                .filter(start -> !device.changedRanges(new ByteRange(start, IsoDescriptor.SECTOR))
                        .isEmpty())
                .collect(Collectors.toSet());
    }

    private boolean isPatched(Entry entry, Set<Long> starts) throws IOException {
        return !starts.isEmpty() && volume.dataRanges(entry).stream().anyMatch(range -> starts.contains(range.start()));
    }

    /** The list with its new sums. */
    public Content renewed(Progress progress) throws IOException {
        StringBuilder out = new StringBuilder();
        for (Line line : lines) {
            out.append(line.summed == null ? "" : Digests.hexOf(algorithm, volume.content(line.summed), progress))
                    .append(line.text);
        }
        return Content.of(out.toString().getBytes(ISO_8859_1));
    }
}
