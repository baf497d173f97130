package org.pitland.ui.shell;

import static org.pitland.ui.kit.Messages.text;

import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.ops.create.Sample;
import org.pitland.ops.transfer.Notice;
import org.pitland.ui.browser.FileClipboard;
import org.pitland.ui.format.NewImageRequest;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.model.AppContext;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Worker;

/** Opens files, the sample and new images, each in a tab of its own. */
final class OpenActions {
    private final AppContext app;
    private final TabPane tabs;
    private final FileClipboard clipboard;
    private final RecentImages recent;
    private final Consumer<ImageTab> built;
    private final Consumer<ImageTab> reload;
    private final IntegerProperty running = new SimpleIntegerProperty();

    OpenActions(
            AppContext app,
            TabPane tabs,
            FileClipboard clipboard,
            RecentImages recent,
            Consumer<ImageTab> built,
            Consumer<ImageTab> reload) {
        this.reload = reload;
        this.app = app;
        this.tabs = tabs;
        this.clipboard = clipboard;
        this.recent = recent;
        this.built = built;
    }

    BooleanBinding idle() {
        return running.isEqualTo(0);
    }

    void create(NewImageRequest wanted) {
        List<Notice> notices = new CopyOnWriteArrayList<>();
        open(
                text("work.creating"),
                progress -> wanted.build(app.clock(), progress, notices::addAll),
                tab -> app.prompts().report(text("browser.add-notices"), notices));
    }

    void sample() {
        open(text("work.sample"), progress -> Sample.create(app.clock()), ImageTab::offerTour);
    }

    /** Opens files one after another, so that the tabs come in the order given. */
    void files(List<Path> files) {
        if (!files.isEmpty()) {
            file(files.get(0), () -> files(files.subList(1, files.size())));
        }
    }

    void file(Path file) {
        file(file, () -> {});
    }

    /** Opens an image, or selects the tab that already shows the image. {@code next} runs even after a failure. */
    private void file(Path file, Runnable next) {
        Path wanted = file.toAbsolutePath().normalize();
        for (Tab tab : tabs.getTabs()) {
            Optional<Path> own = ((ImageTab) tab).image().state().file();
            if (own.isPresent() && own.get().toAbsolutePath().normalize().equals(wanted)) {
                tabs.getSelectionModel().select(tab);
                reload.accept((ImageTab) tab);
                next.run();
                return;
            }
        }
        String title = text("work.opening", Messages.nameOf(wanted));
        open(
                title,
                progress -> Document.open(file, OpenOptions.EDIT.withProgress(progress), app.clock()),
                tab -> next.run(),
                cause -> {
                    next.run();
                    if (cause instanceof FileSystemException) {
                        recent.remove(wanted);
                        app.prompts().failure(text("failure.of", title), cause);
                    } else {
                        Prompts.Answer anyway = new Prompts.Answer(text("open.anyway"), () -> openAnyway(title, file));
                        app.prompts().failure(text("failure.of", title), cause, anyway);
                    }
                });
    }

    /** Opens a file without a readable volume. The file has no tree to show, so the tab starts on the findings. */
    private void openAnyway(String title, Path file) {
        Worker.LongTask<Document> source =
                progress -> Document.openAnyway(file, OpenOptions.EDIT.withProgress(progress), app.clock());
        open(title, source, tab -> tab.image().navigator().showPage(Command.SHOW_FINDINGS));
    }

    private void open(String title, Worker.LongTask<Document> source, Consumer<ImageTab> then) {
        open(title, source, then, cause -> app.prompts().failure(text("failure.of", title), cause));
    }

    private void open(
            String title, Worker.LongTask<Document> source, Consumer<ImageTab> then, Consumer<Throwable> failed) {
        running.set(running.get() + 1);
        Consumer<ImageTab> finish = tab -> {
            built.accept(tab);
            then.accept(tab);
            running.set(running.get() - 1);
        };
        OpenImage.open(app, title, source, image -> ImageTab.build(image, clipboard, this::file, finish), cause -> {
            failed.accept(cause);
            running.set(running.get() - 1);
        });
    }
}
