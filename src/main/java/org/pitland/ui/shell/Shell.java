package org.pitland.ui.shell;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.input.DragEvent;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import javafx.stage.Stage;
import javafx.util.Duration;
import org.pitland.document.Version;
import org.pitland.ui.browser.DroppedFiles;
import org.pitland.ui.browser.FileClipboard;
import org.pitland.ui.format.NewImageDialog;
import org.pitland.ui.kit.Choosers;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Opener;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.kit.WindowSettings;
import org.pitland.ui.model.Activity;
import org.pitland.ui.model.AppContext;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Worker;
import org.pitland.volumeset.SetFolder;

/** The window: it opens images into tabs, and closes them without losing edits. */
public final class Shell {
    private static final Duration WATCH_INTERVAL = Duration.seconds(2);

    private final Stage stage;
    private final AppContext app;
    private final CommandTable commands = new CommandTable();
    private final TabPane tabs;
    private final FileClipboard clipboard = new FileClipboard();
    private final RecentImages recent;
    private final Worker worker;
    private final OpenActions opening;
    private final Timeline watching = new Timeline(new KeyFrame(WATCH_INTERVAL, event -> lookForOutsideChange()));
    private final BooleanBinding wantsStartPage;

    /** Where the tabs stood whose files are being opened again. */
    private final Map<Path, Integer> reloadedPlaces = new HashMap<>();

    private final ObservableValue<ImageTab> current;

    public Shell(Stage stage, WindowSettings settings, Choosers choosers, Opener opener, Clock clock) {
        this.stage = stage;
        app = new AppContext(new Prompts(stage), choosers, opener, settings, clock);
        recent = new RecentImages(settings);
        worker = new Worker(app);
        Theme.DARK.set(settings.flag("dark", false));
        // The theme is set before the first control is made, or the toolkit would load its own theme first.
        Theme.install();
        tabs = new TabPane();
        current = tabs.getSelectionModel().selectedItemProperty().map(ImageTab.class::cast);
        opening = new OpenActions(app, tabs, clipboard, recent, tab -> show(tab), tab -> reload(tab));
        installCommands();
        TopBar top = new TopBar(commands, current, recent, opening::file);
        commands.forwardRest(current.map(ImageTab::commands));

        current.addListener((property, was, now) -> app.hint().set(""));
        tabs.setId("images");
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.ALL_TABS);
        tabs.addEventFilter(DragEvent.DRAG_OVER, this::selectTabUnder);
        // Within a tab the browser takes every drop, so only those on the strip of tabs come here.
        openWhatIsDroppedOn(tabs);
        watching.setCycleCount(Animation.INDEFINITE);
        watching.play();
        stage.focusedProperty().subscribe(this::lookForOutsideChange);
        BooleanBinding none = Bindings.isEmpty(tabs.getTabs());
        StackPane middle = new StackPane(Controls.shownWhen(tabs, none.not()));
        // A window that starts with an image comes up sooner without the start page.
        wantsStartPage = none.and(opening.idle()).and(stage.showingProperty());
        wantsStartPage.addListener((property, was, wanted) -> {
            if (wanted && middle.getChildren().size() == 1) {
                StartPage start = new StartPage(commands, recent, opening::file);
                openWhatIsDroppedOn(start);
                middle.getChildren().add(Controls.shownWhen(start, none));
            }
        });
        BorderPane root = new BorderPane(middle);
        root.setTop(top);
        root.setBottom(new StatusLine(app, current, commands));
        Scene scene = new Scene(root);
        scene.getStylesheets().add(Theme.stylesheet());
        stage.setScene(scene);
        stage.getIcons().add(Theme.applicationIcon());
        stage.titleProperty()
                .bind(current.flatMap(tab -> tab.image().stateProperty())
                        .map(state -> text("window.title", state.name(), state.isModified() ? 1 : 0))
                        .orElse(text("application.name")));
        stage.setOnCloseRequest(event -> {
            event.consume();
            quit();
        });
        WindowBounds.remember(stage, settings);
    }

    private void installCommands() {
        commands.on(Command.OPEN, () -> openAll(app.choosers().files(text("choose.open"))));
        commands.on(
                Command.OPEN_SET,
                () -> app.choosers().folder(text("choose.open-set")).ifPresent(opening::file));
        commands.on(Command.NEW, () -> new NewImageDialog(app, worker).show(Optional.empty(), opening::create));
        commands.on(Command.SAMPLE, this::openSample);
        commands.on(Command.CLOSE, Bindings.isNotEmpty(tabs.getTabs()), () -> close(current.getValue()));

        commands.on(Command.GUIDE, () -> Help.showGuide(app.prompts()));
        commands.on(Command.KEYS, () -> Help.showKeys(app.prompts()));
        commands.on(Command.QUIT, this::quit);
        commands.toggles(Command.VERIFY, app.verifying());
        commands.toggles(Command.DARK, Theme.DARK);
        commands.on(
                Command.ABOUT, () -> app.prompts().tell(text("about.version", Version.current()), text("about.words")));
    }

    public Prompts prompts() {
        return app.prompts();
    }

    public void openSample() {
        opening.sample();
    }

    public void openAll(List<Path> files) {
        opening.files(files);
    }

    private void show(ImageTab tab) {
        if (!stage.isShowing()) {
            tab.image().close();
            return;
        }
        tab.setOnCloseRequest(event -> {
            event.consume();
            close(tab);
        });
        tab.commands().on(Command.RELOAD, () -> reload(tab));
        tab.image().stateProperty().map(ImageState::file).subscribe(file -> file.ifPresent(recent::add));
        int end = tabs.getTabs().size();
        tabs.getTabs()
                .add(
                        Math.max(
                                0,
                                Math.min(
                                        end,
                                        tab.image()
                                                .state()
                                                .file()
                                                .map(reloadedPlaces::remove)
                                                .orElse(end))),
                        tab);
        tabs.getSelectionModel().select(tab);
        tab.fill();
    }

    private void confirmClose(ImageTab tab, Runnable then) {
        if (tab.image().hasUnsavedWork()) {
            tabs.getSelectionModel().select(tab);
        }
        tab.saving().confirmClose(then);
    }

    private void close(ImageTab tab) {
        confirmClose(tab, () -> drop(tab));
    }

    private void drop(ImageTab tab) {
        tabs.getTabs().remove(tab);
        clipboard.forget(tab.image());
        tab.image().close();
    }

    private void lookForOutsideChange() {
        Optional.ofNullable(current.getValue()).ifPresent(tab -> tab.image().lookForOutsideChange(() -> {}));
    }

    /** Opens a tab's file again if another program has changed it. Unsaved edits cannot be carried over, so it asks first. */
    private void reload(ImageTab tab) {
        OpenImage image = tab.image();
        image.lookForOutsideChange(() -> {
            Runnable reopen = () -> {
                image.state()
                        .file()
                        .ifPresent(
                                file -> reloadedPlaces.put(file, tabs.getTabs().indexOf(tab)));
                drop(tab);
                image.state().file().ifPresent(opening::file);
            };
            if (!image.outdated().get()) {
                image.tell(text("reload.current"));
            } else if (image.hasUnsavedWork()) {
                app.prompts()
                        .askToDiscard(
                                text("reload.question", image.state().name()),
                                text("reload.explanation"),
                                new Prompts.Answer(Command.RELOAD.title(), reopen));
            } else {
                reopen.run();
            }
        });
    }

    /** Asks about each tab in turn. No tab closes until all have been answered. */
    private void quit() {
        quitAfter(List.copyOf(tabs.getTabs()));
    }

    private void quitAfter(List<Tab> unanswered) {
        if (unanswered.isEmpty()) {
            dispose();
        } else {
            confirmClose((ImageTab) unanswered.get(0), () -> quitAfter(unanswered.subList(1, unanswered.size())));
        }
    }

    /** Closes the window without a question. */
    public void dispose() {
        watching.stop();
        List.copyOf(tabs.getTabs()).forEach(tab -> drop((ImageTab) tab));
        app.activities().forEach(Activity::cancel);
        app.settings().put("dark", Theme.DARK.get());
        stage.hide();
        app.settings().save();
        worker.close(clipboard::cleanUp);
    }

    private void openWhatIsDroppedOn(Node page) {
        page.setOnDragOver(event -> {
            if (event.getDragboard().hasFiles() && !clipboard.isDragging()) {
                event.acceptTransferModes(TransferMode.COPY);
            }
        });
        page.setOnDragDropped(event -> {
            DroppedFiles dropped = DroppedFiles.of(event.getDragboard());
            worker.submit(
                    () -> actionFor(dropped.resolve()),
                    Runnable::run,
                    cause -> app.prompts().failure(text("drop.failed"), cause));
            event.setDropCompleted(true);
        });
    }

    /** A dropped folder starts a new image, unless it holds a volume set. This looks at the disk, so it runs on the worker. */
    private Runnable actionFor(List<Path> dropped) throws IOException {
        return dropped.size() == 1 && Files.isDirectory(dropped.get(0)) && !SetFolder.isSet(dropped.get(0))
                ? () -> new NewImageDialog(app, worker).show(Optional.of(dropped.get(0)), opening::create)
                : () -> openAll(dropped);
    }

    /** Selects the tab that a drag passes over, so that entries can be dragged from one image into another. */
    private void selectTabUnder(DragEvent event) {
        for (Node node = event.getPickResult().getIntersectedNode(); node != null; node = node.getParent()) {
            if (node.getProperties().get(Tab.class) instanceof Tab tab) {
                tabs.getSelectionModel().select(tab);
            }
        }
    }
}
