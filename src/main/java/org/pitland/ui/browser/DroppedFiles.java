package org.pitland.ui.browser;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pitland.ui.kit.Messages.text;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javafx.scene.input.Clipboard;
import org.pitland.host.HostException;

/**
 * The host files that a drop or a paste names.
 *
 * <p>On Linux, JavaFX garbles a name with characters beyond U+FFFF. It reads each such character as four UTF-8 bytes,
 * and then drops three characters from the end of the path for each. This class searches the disk for the path that
 * would be garbled into the name that arrived.
 */
public final class DroppedFiles {
    private static final Pattern GARBLED = Pattern.compile("[\\xF0-\\xF4](?:[\\x80-\\xBF]|$)");

    private final List<String> names;

    DroppedFiles(List<String> names) {
        this.names = names;
    }

    public static DroppedFiles of(Clipboard board) {
        // A garbled string is also malformed internally, and equals no other string until it is rebuilt.
        return new DroppedFiles(board.getFiles().stream()
                .map(file -> String.valueOf(file.getPath().toCharArray()))
                .toList());
    }

    /**
     * Finds the real paths, and fails rather than omit or mistake a file. It reads the disk, so it runs on a worker.
     */
    public List<Path> resolve() throws IOException {
        Set<Path> paths = new LinkedHashSet<>();
        for (String name : names) {
            Matcher garbled = GARBLED.matcher(name);
            if (!garbled.find() || Files.exists(Path.of(name), LinkOption.NOFOLLOW_LINKS)) {
                paths.add(Path.of(name));
                continue;
            }
            List<Path> candidates = new ArrayList<>();
            search(Path.of(name.substring(0, name.lastIndexOf('/', garbled.start()) + 1)), name, candidates);
            if (candidates.size() != Collections.frequency(names, name)) {
                throw new HostException(text("drop.garbled", name), null);
            }
            paths.addAll(candidates);
        }
        return List.copyOf(paths);
    }

    private static void search(Path folder, String name, List<Path> candidates) throws IOException {
        try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
            for (Path child : children) {
                String arriving = garble(child.toString());
                // Some programs end a folder's path with a slash, which then counts towards what is kept.
                boolean withSlash = new File(garble(child + "/")).getPath().equals(name) && Files.isDirectory(child);
                if (withSlash || new File(arriving).getPath().equals(name)) {
                    candidates.add(child);
                } else if (name.startsWith(arriving) && Files.isDirectory(child)) {
                    search(child, name, candidates);
                }
            }
        }
    }

    /** A path as JavaFX hands it over. */
    static String garble(String path) {
        return path.codePoints()
                .mapToObj(c -> Character.isBmpCodePoint(c)
                        ? Character.toString(c)
                        : new String(Character.toString(c).getBytes(UTF_8), ISO_8859_1))
                .collect(Collectors.joining())
                .substring(0, path.codePointCount(0, path.length()));
    }
}
