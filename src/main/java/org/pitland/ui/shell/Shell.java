package org.pitland.ui.shell;

import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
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
import org.pitland.document.Version;
import org.pitland.ui.browser.DroppedFiles;
import org.pitland.ui.browser.FileClipboard;
import org.pitland.ui.format.NewImageDialog;
import org.pitland.ui.kit.Choosers;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.kit.WindowSettings;
import org.pitland.ui.model.Activity;
import org.pitland.ui.model.AppContext;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.Worker;

/** The window: it opens images into tabs, and closes them without losing edits. */
public final class Shell {
    private final Stage stage;
    private final AppContext app;
    private final CommandTable commands = new CommandTable();
    private final TabPane tabs;
    private final FileClipboard clipboard = new FileClipboard();
    private final RecentImages recent;
    private final Worker worker;
    private final OpenActions opening;
    private final BooleanBinding wantsStartPage;
    private final ObservableValue<ImageTab> current;

    public Shell(Stage stage, WindowSettings settings, Choosers choosers, Clock clock) {
        this.stage = stage;
        app = new AppContext(new Prompts(stage), choosers, settings, clock);
        recent = new RecentImages(settings);
        worker = new Worker(app);
        Theme.DARK.set(settings.flag("dark", false));
        // The theme is set before the first control is made, or the toolkit would load its own theme first.
        Theme.install();
        tabs = new TabPane();
        current = tabs.getSelectionModel().selectedItemProperty().map(ImageTab.class::cast);
        opening = new OpenActions(app, tabs, clipboard, recent, tab -> show(tab));
        installCommands();
        TopBar top = new TopBar(commands, current, recent, opening::file);
        commands.forwardRest(current.map(ImageTab::commands));

        current.addListener((property, was, now) -> app.hint().set(""));
        tabs.setId("images");
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.ALL_TABS);
        tabs.addEventFilter(DragEvent.DRAG_OVER, this::selectTabUnder);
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
        commands.on(Command.NEW, () -> new NewImageDialog(app, worker).show(opening::create));
        commands.on(Command.SAMPLE, this::openSample);
        commands.on(Command.CLOSE, Bindings.isNotEmpty(tabs.getTabs()), () -> close(current.getValue(), () -> {}));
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
            close(tab, () -> {});
        });
        tab.image().stateProperty().map(ImageState::file).subscribe(file -> file.ifPresent(recent::add));
        tabs.getTabs().add(tab);
        tabs.getSelectionModel().select(tab);
        tab.fill();
    }

    private void close(ImageTab tab, Runnable then) {
        if (tab.image().hasUnsavedWork()) {
            tabs.getSelectionModel().select(tab);
        }
        tab.saving().confirmClose(() -> {
            drop(tab);
            then.run();
        });
    }

    private void drop(ImageTab tab) {
        tabs.getTabs().remove(tab);
        clipboard.forget(tab.image());
        tab.image().close();
    }

    /** Closes the tabs one by one, and stops at the first that the user keeps. */
    private void quit() {
        if (tabs.getTabs().isEmpty()) {
            dispose();
        } else {
            close((ImageTab) tabs.getTabs().get(0), this::quit);
        }
    }

    /** Closes the window without a question. */
    public void dispose() {
        List.copyOf(tabs.getTabs()).forEach(tab -> drop((ImageTab) tab));
        app.activities().forEach(Activity::cancel);
        app.settings().put("dark", Theme.DARK.get());
        stage.hide();
        app.settings().save();
        worker.close(clipboard::cleanUp);
    }

    private void openWhatIsDroppedOn(Node page) {
        page.setOnDragOver(event -> {
            if (event.getDragboard().hasFiles()) {
                event.acceptTransferModes(TransferMode.COPY);
            }
        });
        page.setOnDragDropped(event -> {
            DroppedFiles dropped = DroppedFiles.of(event.getDragboard());
            worker.submit(
                    dropped::resolve, this::openAll, cause -> app.prompts().failure(text("drop.failed"), cause));
            event.setDropCompleted(true);
        });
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
