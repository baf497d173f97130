package org.pitland.ui.shell;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.pitland.ui.kit.WindowSettings;

/** The files that were last opened or saved, newest first. */
final class RecentImages {
    private static final String KEY = "recent";
    private static final int KEPT = 8;

    private final WindowSettings settings;
    private final ObservableList<Path> files = FXCollections.observableArrayList();

    RecentImages(WindowSettings settings) {
        this.settings = settings;
        settings.list(KEY).stream()
                .flatMap(RecentImages::parse)
                .distinct()
                .limit(KEPT)
                .forEach(files::add);
    }

    private static Stream<Path> parse(String line) {
        try {
            return Stream.of(Path.of(line)).filter(path -> path.isAbsolute() && path.getFileName() != null);
        } catch (InvalidPathException invalid) {
            return Stream.empty();
        }
    }

    ObservableList<Path> files() {
        return files;
    }

    void add(Path file) {
        set(Stream.concat(Stream.of(file.toAbsolutePath().normalize()), files.stream())
                .distinct()
                .limit(KEPT)
                .toList());
    }

    void remove(Path file) {
        set(files.stream().filter(other -> !other.equals(file)).toList());
    }

    private void set(List<Path> next) {
        if (!next.equals(files)) {
            files.setAll(next);
            settings.putList(KEY, next.stream().map(Path::toString).toList());
        }
    }
}
