package org.pitland.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javafx.css.CssParser;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuItem;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCodeCombination;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.MouseButton;
import javafx.stage.Stage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.ops.create.Sample;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.FrameSteps;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.WindowSettings;
import org.pitland.ui.shell.Shell;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.EntryPath;
import org.testfx.api.FxToolkit;

/** Opens the real window for each test, with its own settings, and knows its menus and its images. */
public abstract class WindowTest extends Driver {
    @TempDir
    protected Path folder;

    /** What the next file dialogs answer. */
    protected final Deque<Path> choices = new ConcurrentLinkedDeque<>();

    /** The files that the system was asked to open. */
    protected final List<Path> opened = new CopyOnWriteArrayList<>();

    protected Shell shell;

    private final List<Throwable> faults = new CopyOnWriteArrayList<>();

    @BeforeEach
    void openWindow() throws Exception {
        FxToolkit.registerPrimaryStage();
        start();
    }

    protected void start() {
        run(() -> {
            Thread.currentThread().setUncaughtExceptionHandler((thread, fault) -> faults.add(fault));
            CssParser.errorsProperty().clear();
            stage = new Stage();
            shell = new Shell(
                    stage,
                    new WindowSettings(settingsFile()),
                    new ScriptedChoosers(choices),
                    opened::add,
                    Clock.systemUTC());
            stage.show();
            stage.requestFocus();
        });
    }

    @AfterEach
    void closeWindow() {
        hand().releaseMouse(MouseButton.PRIMARY);
        settle();
        run(() -> {
            List.copyOf(javafx.stage.Window.getWindows()).stream()
                    .filter(other -> !other.equals(stage))
                    .forEach(javafx.stage.Window::hide);
            shell.dispose();
        });
        // Monocle at times ends one drag twice, which fails within the toolkit.
        assertThat(faults)
                .as("exceptions on the JavaFX thread")
                .filteredOn(fault -> !String.valueOf(fault).contains("dropTargetAssistant"))
                .isEmpty();
        assertThat(get(() -> List.copyOf(CssParser.errorsProperty())))
                .as("CSS warnings")
                .isEmpty();
    }

    protected Path settingsFile() {
        return folder.resolve("settings/window.properties");
    }

    protected void awaitFiles(String... names) {
        eventually(() -> assertThat(words("#files .name")).containsExactly(names));
    }

    protected void awaitTitle(String title) {
        eventually(() -> assertThat(stage.getTitle()).isEqualTo(title));
    }

    /** Waits until no worker has run for some frames. */
    protected static void awaitRest() {
        for (int calm = 0; calm < 5; ) {
            boolean busy = get(FrameSteps::isBusy)
                    || Thread.getAllStackTraces().keySet().stream()
                            .anyMatch(thread -> thread.getName().equals("pitland-worker")
                                    && thread.getState() == Thread.State.RUNNABLE);
            calm = busy ? 0 : calm + 1;
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
    }

    protected void selectFile(String name) {
        click("#files", name);
        eventually(() -> assertThat(words("#files .table-row-cell:selected")).contains(name));
    }

    protected void openFolder(String name) {
        click("#folders", name);
        eventually(() -> assertThat(words(".last-crumb")).containsExactly(name));
    }

    protected void accept() {
        click("#accept");
        awaitNoDialog();
    }

    /** Clicks a link of a banner, once the banner has slid in. */
    protected void clickInBanner(String words) {
        eventually(() -> assertThat(all(".notification-bar"))
                .isNotEmpty()
                .allMatch(bar -> bar.getLayoutBounds().getHeight() >= 40));
        click(".banner", words);
    }

    /** Picks a command from the menu bar, once it is enabled. */
    protected void menu(Command command) {
        eventually(() -> {
            MenuItem item = menuItem(command);
            assertThat(item.isDisable()).as("%s is disabled", command).isFalse();
            item.fire();
        });
    }

    protected MenuItem menuItem(Command command) {
        return node(".menu-bar", MenuBar.class).getMenus().stream()
                .flatMap(menu -> menu.getItems().stream())
                .filter(item -> ("menu-" + Messages.idOf(command)).equals(item.getId()))
                .findFirst()
                .orElseThrow();
    }

    /** Presses a command's shortcut, once it is enabled. */
    protected void shortcut(Command command) {
        eventually(() -> assertThat(menuItem(command).isDisable())
                .as("%s is disabled", command)
                .isFalse());
        KeyCodeCombination keys = (KeyCodeCombination) command.shortcut().orElseThrow();
        List<KeyCode> held = new ArrayList<>();
        Map.of(KeyCode.SHORTCUT, keys.getShortcut(), KeyCode.SHIFT, keys.getShift(), KeyCode.ALT, keys.getAlt())
                .forEach((key, state) -> {
                    if (state == KeyCombination.ModifierValue.DOWN) {
                        held.add(key == KeyCode.SHORTCUT ? shortcutKey() : key);
                    }
                });
        held.add(keys.getCode());
        push(held.toArray(KeyCode[]::new));
    }

    /** The sample volume, as a file. */
    protected Path sampleFile(String name) throws IOException {
        Path file = folder.resolve(name);
        try (Document sample = Sample.create(Clock.systemUTC())) {
            sample.saveAs(file, Progress.NONE);
        }
        return file;
    }

    protected Path open(Path image) {
        choices.add(image);
        menu(Command.OPEN);
        awaitTitle(image.getFileName() + " – Pitland");
        awaitWords("#file-count", "item");
        return image;
    }

    protected Path openSample() throws IOException {
        return open(sampleFile("sample.iso"));
    }

    protected void save(Path image) {
        awaitTitle("*" + image.getFileName() + " – Pitland");
        shortcut(Command.SAVE);
        awaitTitle(image.getFileName() + " – Pitland");
    }

    /** Reads an image's file afresh. */
    protected static <T> T saved(Path image, Reader<T> reader) throws IOException {
        try (Document document = Document.open(image, OpenOptions.READ, Clock.systemUTC())) {
            return reader.read(document.volume());
        }
    }

    protected static String savedText(Path image, String path) throws IOException {
        return saved(image, volume -> {
            Content content = volume.content(Lookup.entry(volume, EntryPath.parse(path)));
            return new String(content.read(0, (int) content.size()), UTF_8);
        });
    }

    /** Reads something from a volume. */
    protected interface Reader<T> {
        T read(Volume volume) throws IOException;
    }
}
