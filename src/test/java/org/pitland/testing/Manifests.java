package org.pitland.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Clock;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.host.FileStamp;
import org.pitland.host.HostFile;
import org.pitland.io.Content;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Entry;

/** A tree's entries with sizes and hashes, in the format of the shared tools. */
public final class Manifests {
    private Manifests() {}

    private static SortedMap<String, String> rows() {
        return new TreeMap<>((a, b) -> Arrays.compareUnsigned(a.getBytes(UTF_8), b.getBytes(UTF_8)));
    }

    public static String ofFolder(Path root) throws IOException {
        SortedMap<String, String> rows = rows();
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.skip(1).toList()) {
                String row = Files.isSymbolicLink(path)
                        ? "l\t-\t" + escape(Files.readSymbolicLink(path).toString())
                        : Files.isDirectory(path) ? "d\t-\t-" : file(new HostFile(path, FileStamp.of(path)));
                rows.put(root.relativize(path).toString(), row);
            }
        }
        return join(rows);
    }

    public static String ofImage(Path image) throws IOException {
        try (Document document = Document.open(image, OpenOptions.READ, Clock.systemUTC())) {
            return of(document.volume());
        }
    }

    public static String of(Volume volume) throws IOException {
        SortedMap<String, String> rows = rows();
        collect(volume, volume.root(), rows);
        return join(rows);
    }

    private static void collect(Volume volume, Entry folder, SortedMap<String, String> rows) throws IOException {
        for (Entry entry : volume.list(folder)) {
            String row = switch (entry.kind()) {
                case FOLDER -> "d\t-\t-";
                case SYMBOLIC_LINK -> "l\t-\t" + escape(volume.linkTarget(entry));
                default -> file(volume.content(entry));
            };
            assertThat(rows.put(entry.path().toString().substring(1), row))
                    .as("a second " + entry.path())
                    .isNull();
            if (entry.isFolder()) {
                collect(volume, entry, rows);
            }
        }
    }

    public static String file(Content content) throws IOException {
        return "f\t" + content.size() + "\t" + hash(content);
    }

    public static String hash(Content content) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            content.writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    public static String join(Map<String, String> unsorted) {
        SortedMap<String, String> rows = rows();
        rows.putAll(unsorted);
        StringBuilder text = new StringBuilder();
        rows.forEach((path, row) ->
                text.append(row).append('\t').append(escape(path)).append('\n'));
        return text.toString();
    }

    private static String escape(String text) {
        return text.replace("\\", "\\\\").replace("\t", "\\t").replace("\n", "\\n");
    }

    public static String ofImage(Path image, VolumeChoice.Tree tree) throws IOException {
        try (Document document =
                Document.open(image, new OpenOptions(true, VolumeChoice.NEWEST.withTree(tree)), Clock.systemUTC())) {
            return of(document.volume());
        }
    }

    /** A manifest's rows of files without their paths, for trees whose names are shortened. */
    public static List<String> contents(String manifest) {
        return manifest.lines()
                .filter(line -> line.startsWith("f"))
                .map(line -> line.substring(0, line.lastIndexOf('\t')))
                .sorted()
                .toList();
    }

    public static String withoutLinks(String manifest) {
        return manifest.replaceAll("(?m)^l\t.*\n", "");
    }
}
