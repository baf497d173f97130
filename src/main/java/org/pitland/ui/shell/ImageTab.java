package org.pitland.ui.shell;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.BooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Labeled;
import javafx.scene.control.SplitPane;
import javafx.scene.control.Tab;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.pitland.ui.browser.Browser;
import org.pitland.ui.browser.FileClipboard;
import org.pitland.ui.changes.ChangesPane;
import org.pitland.ui.changes.CompareDialog;
import org.pitland.ui.check.CheckActions;
import org.pitland.ui.check.FindingsPane;
import org.pitland.ui.check.FindingsState;
import org.pitland.ui.check.RecoveryDialog;
import org.pitland.ui.format.BootDialog;
import org.pitland.ui.format.ConvertDialog;
import org.pitland.ui.format.ResizeDialog;
import org.pitland.ui.format.VolumeProperties;
import org.pitland.ui.hex.HexPane;
import org.pitland.ui.kit.Choosers;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FrameSteps;
import org.pitland.ui.kit.TabbedPane;
import org.pitland.ui.map.BitmapPane;
import org.pitland.ui.map.MapPane;
import org.pitland.ui.map.ThinMap;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.structure.DescriptorPane;
import org.pitland.ui.structure.StructureTree;

/** The tab of one image. It lays out all the views, and installs the commands that concern the whole image. */
final class ImageTab extends Tab {
    private final OpenImage image;
    private final CommandTable commands = new CommandTable();
    private final TabbedPane side = new TabbedPane(commands, Command.SHOW_FILES);
    private final TabbedPane lower = new TabbedPane(commands, Command.SHOW_HEX);
    private final StackPane sideSlot = new StackPane();
    private final StackPane upperSlot = new StackPane();
    private final StackPane lowerSlot = new StackPane();
    private final BooleanProperty folded;

    /** Whether the lower pane was last folded beside the files, and beside the descriptor tree. */
    private final Map<Boolean, Boolean> foldedWhenBrowsing = new HashMap<>(Map.of(true, true, false, false));

    private final BooleanBinding browsing;
    private final Banners banners;
    private final Browser browser;
    private final CheckActions checking;
    private final SaveActions saving;

    private ImageTab(OpenImage image, FileClipboard clipboard) {
        this.image = image;
        saving = new SaveActions(image);
        folded = lower.foldable(new ThinMap(image));
        folded.set(true);
        browsing = side.shows(Command.SHOW_FILES);
        browsing.addListener((property, was, now) -> {
            foldedWhenBrowsing.put(was, folded.get());
            // What the user is working with below stays open when the descriptor tree comes.
            folded.set(foldedWhenBrowsing.getOrDefault(now, false) && (now || folded.get()));
        });
        banners = new Banners(image, commands, saving.renewing());
        browser = new Browser(image, commands, clipboard, browsing, banners);
        side.add(Command.SHOW_FILES, browser.tree(), new Region(), browser.focusTarget());
        checking = new CheckActions(image, commands, lower.shows(Command.SHOW_FINDINGS));
    }

    /** Makes a tab in steps, and hands the tab over with its views still hidden. {@link #fill} shows the views. */
    static void build(OpenImage image, FileClipboard clipboard, Consumer<Path> open, Consumer<ImageTab> built) {
        ImageTab tab = new ImageTab(image, clipboard);
        FrameSteps.inTurn(List.of(
                tab::addStructureViews,
                tab::addLowerViews,
                () -> {
                    tab.layOut();
                    tab.installCommands();
                    tab.installImageCommands(open);
                    image.navigator().install(tab.commands, tab::showPage);
                },
                () -> built.accept(tab)));
    }

    /** Adds the views, one in each frame, since styling all at once would hold the JavaFX thread too long. */
    void fill() {
        FrameSteps.frameByFrame(List.of(
                () -> Controls.addWhen(upperSlot, browser.pane(), side.shows(Command.SHOW_FILES)),
                () -> sideSlot.getChildren().add(side),
                () -> lowerSlot.getChildren().add(lower),
                image::index));
        commands.run(Command.SHOW_FILES);
    }

    private void addStructureViews() {
        BooleanBinding showing = side.shows(Command.SHOW_STRUCTURE);
        StructureTree tree = new StructureTree(image, commands, showing);
        side.add(Command.SHOW_STRUCTURE, tree, new Region(), tree.focusTarget());
        Node descriptor = Controls.shownWhen(new DescriptorPane(image, commands, showing), showing);
        // Even a hidden table is slow to style, so the field table is added on first use, a frame after the tree.
        showing.addListener((property, was, now) -> FrameSteps.frameByFrame(List.of(() -> {
            if (descriptor.getParent() == null) {
                upperSlot.getChildren().add(descriptor);
            }
        })));
    }

    private void addLowerViews() {
        HexPane hex = new HexPane(image, commands, browsing, () -> folded.set(false));
        lower.add(Command.SHOW_HEX, hex, hex.tools(), hex.focusTarget());
        MapPane map = new MapPane(image, commands, lower.shows(Command.SHOW_MAP));
        lower.add(Command.SHOW_MAP, map, map.tools(), map.focusTarget());
        BitmapPane bitmap = new BitmapPane(image, lower.shows(Command.SHOW_BITMAP));
        lower.add(Command.SHOW_BITMAP, bitmap, bitmap.tools(), bitmap.focusTarget());
        FindingsPane findings = new FindingsPane(image, commands, checking.report());
        Labeled findingsTab = lower.add(Command.SHOW_FINDINGS, findings, findings.tools(), findings.focusTarget());
        showCount(findingsTab, report().map(FindingsState::findings));
        ChangesPane changes = new ChangesPane(image, lower.shows(Command.SHOW_CHANGES));
        Labeled changesTab = lower.add(Command.SHOW_CHANGES, changes, new Region(), changes.focusTarget());
        showCount(changesTab, image.stateProperty().map(ImageState::edits));
    }

    private void layOut() {
        upperSlot.setMinSize(0, 80);
        SplitPane all = new SplitPane(
                sideSlot,
                new FoldingSplit(upperSlot, lowerSlot, folded, image.app().settings()));
        SplitPane.setResizableWithParent(sideSlot, false);
        image.app().settings().remember("split.side", all, 0.2);

        VBox content = new VBox(banners, Controls.growing(all));
        browser.acceptDropsOn(content);
        setContent(content);
        textProperty()
                .bind(image.stateProperty().map(state -> text("tab.title", state.name(), state.isModified() ? 1 : 0)));
        setGraphic(Controls.icon("mdi2d-disc", "muted"));
    }

    private void showPage(Command page) {
        TabbedPane pane = page == Command.SHOW_FILES || page == Command.SHOW_STRUCTURE ? side : lower;
        pane.show(page);
    }

    /** Appends the number of items to a page's title while there are any items. */
    private static void showCount(Labeled tab, ObservableValue<List<?>> items) {
        String title = tab.getText();
        tab.textProperty().bind(items.map(now -> now.isEmpty() ? title : text("tab.counted", title, now.size())));
    }

    private void installCommands() {
        BooleanBinding unsaved =
                image.when(state -> state.isModified() || state.file().isEmpty());
        commands.on(Command.SAVE, unsaved.or(image.busy()), () -> image.afterWork(() -> saving.save(() -> {})));

        commands.on(Command.SAVE_AS, () -> saving.saveAs(() -> {}));
        commands.on(Command.UNDO, image.when(ImageState::isModified), () -> {
            String undone =
                    text("history.undone", printable(image.state().nextUndo().orElseThrow()));
            image.change(Command.UNDO.title(), (document, progress) -> document.undo(), () -> image.tell(undone));
        });
        commands.on(Command.REDO, image.when(state -> state.nextRedo().isPresent()), () -> {
            String redone =
                    text("history.redone", printable(image.state().nextRedo().orElseThrow()));
            image.change(Command.REDO.title(), (document, progress) -> document.redo(), () -> image.tell(redone));
        });
    }

    private void installImageCommands(Consumer<Path> open) {
        Choosers choosers = image.choosers();
        commands.toggles(Command.LOW_LEVEL, image.lowLevel().enabled());
        commands.toggles(
                Command.RESEAL, image.lowLevel().enabled(), image.lowLevel().resealing());
        commands.on(Command.VOLUME_PROPERTIES, () -> VolumeProperties.show(image));
        commands.on(Command.RECOVER, () -> RecoveryDialog.show(image));
        commands.on(Command.BOOT, onWholeDisc(() -> new BootDialog(image).show()));
        commands.on(Command.RESIZE, image.editable(), onWholeDisc(() -> ResizeDialog.show(image)));
        commands.on(Command.CONVERT, onWholeDisc(() -> new ConvertDialog(image, open).show()));
        Consumer<Path> compare = other -> CompareDialog.show(image, other);
        String question = text("choose.compare");
        commands.on(Command.COMPARE_IMAGE, () -> choosers.file(question).ifPresent(compare));
        commands.on(Command.COMPARE_FOLDER, () -> choosers.folder(question).ifPresent(compare));
    }

    /** An action that concerns the whole disc, and so first leaves the EFI boot image if that is showing. */
    private Runnable onWholeDisc(Runnable action) {
        return () -> {
            if (image.state().showsBootImage()) {
                image.change(
                        text("work.switching"),
                        (document, progress) ->
                                document.choose(document.choice().outer()),
                        action);
            } else {
                action.run();
            }
        };
    }

    OpenImage image() {
        return image;
    }

    void offerTour() {
        banners.offerTour(() -> commands.run(Command.ADD_FILES));
    }

    CommandTable commands() {
        return commands;
    }

    Browser browser() {
        return browser;
    }

    SaveActions saving() {
        return saving;
    }

    ObservableValue<FindingsState> report() {
        return checking.report();
    }
}
