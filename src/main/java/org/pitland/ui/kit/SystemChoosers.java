package org.pitland.ui.kit;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javafx.animation.PauseTransition;
import javafx.stage.DirectoryChooser;
import javafx.stage.FileChooser;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;

/** The platform's file dialogs. Each dialog starts in the folder of the previous choice. */
public final class SystemChoosers implements Choosers {
    private final Stage owner;
    private File start = new File("").getAbsoluteFile();

    public SystemChoosers(Stage owner) {
        this.owner = owner;
    }

    @Override
    public List<Path> files(String title) {
        List<File> files = inFront(chooser(title)::showOpenMultipleDialog);
        return files == null
                ? List.of()
                : files.stream().flatMap(file -> chosen(file).stream()).toList();
    }

    @Override
    public Optional<Path> file(String title) {
        return chosen(inFront(chooser(title)::showOpenDialog));
    }

    @Override
    public Optional<Path> folder(String title) {
        DirectoryChooser chooser = new DirectoryChooser();
        chooser.setTitle(title);
        chooser.setInitialDirectory(start.isDirectory() ? start : null);
        return chosen(inFront(chooser::showDialog));
    }

    @Override
    public Optional<Path> target(String title, String suggestedName) {
        FileChooser chooser = chooser(title);
        chooser.setInitialFileName(suggestedName);
        return chosen(inFront(chooser::showSaveDialog));
    }

    /** Shows a chooser over the newest window, so that the chooser cannot lie behind an open dialog. */
    private <T> @Nullable T inFront(Function<Stage, @Nullable T> show) {
        Stage front = Stage.getWindows().stream()
                .filter(Stage.class::isInstance)
                .map(Stage.class::cast)
                .reduce((older, newer) -> newer)
                .orElse(owner);
        boolean maximized = owner.isMaximized();
        double width = owner.getWidth();
        T chosen = show.apply(front);
        if (maximized && owner.getWidth() < width) {
            // On Linux a chooser un-maximizes the window, which cannot grow again until a moment after.
            PauseTransition release = new PauseTransition(javafx.util.Duration.millis(200));
            release.setOnFinished(event -> {
                owner.setMaximized(false);
                owner.setMaximized(true);
            });
            release.play();
        }
        return chosen;
    }

    private FileChooser chooser(String title) {
        FileChooser chooser = new FileChooser();
        chooser.setTitle(title);
        chooser.setInitialDirectory(start.isDirectory() ? start : null);
        return chooser;
    }

    /** The folder that the next dialog starts in. */
    File start() {
        return start;
    }

    Optional<Path> chosen(@Nullable File file) {
        if (file != null && file.getParentFile() != null) {
            start = file.isDirectory() ? file : file.getParentFile();
        }
        return Optional.ofNullable(file).map(File::toPath);
    }
}
