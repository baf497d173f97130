package org.pitland.ui.changes;

import static org.pitland.ui.kit.Messages.text;

import java.util.List;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Labeled;
import javafx.scene.control.SplitPane;
import javafx.scene.layout.StackPane;
import org.pitland.io.ByteRange;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.RowGraphic;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.ui.view.LazyTree;

/** The unsaved edits with the blocks that each edit wrote, beside the bytes of the selected blocks. */
public final class ChangesPane extends StackPane {
    private final OpenImage image;
    private final ObservableValue<Boolean> showing;
    private final LazyTree<ChangeRow> tree;
    private final BeforeAndAfter bytes;
    private final Query newest;

    public ChangesPane(OpenImage image, ObservableValue<Boolean> showing) {
        this.image = image;
        this.showing = showing;
        bytes = new BeforeAndAfter(image);
        newest = new Query(image);
        tree = new LazyTree<>(image, new ChangeRow.All(), ChangesPane::fill, row -> choose(row));
        Controls.named(tree.view(), "changes", text("changes.tree"));
        SplitPane split = new SplitPane(tree.view(), bytes);
        image.app().settings().remember("split.changes", split, 0.36);
        BooleanBinding modified = image.when(ImageState::isModified);
        getChildren()
                .addAll(
                        Controls.shownWhen(split, modified),
                        Controls.shownWhen(Controls.label(text("changes.none"), "muted"), modified.not()));
        showing.addListener((property, was, now) -> showNewest());
        image.onChange(this::showNewest);
    }

    public Node focusTarget() {
        return tree.view();
    }

    private void choose(ChangeRow row) {
        bytes.show(row.range());
        if (row.isRun()) {
            image.navigator().select(new Place.At(row.range().start()), this);
        }
    }

    private void showNewest() {
        if (showing.getValue()) {
            newest.ask(ChangesPane::newestLineage, lineage -> {
                tree.reveal(lineage);
                bytes.show(
                        lineage.isEmpty()
                                ? new ByteRange(0, 0)
                                : lineage.get(lineage.size() - 1).range());
            });
        }
    }

    /** The newest edit and the first run that it wrote, as far as those exist. */
    private static List<ChangeRow> newestLineage(DocumentSnapshot snapshot) {
        ChangeRow.All all = new ChangeRow.All();
        List<ChangeRow> edits = all.top(snapshot);
        return edits.stream()
                .skip(Math.max(0, edits.size() - 1))
                .flatMap(edit -> Stream.concat(
                        Stream.of(edit), all.childrenOf(snapshot, edit).stream().limit(1)))
                .toList();
    }

    private static void fill(Labeled cell, ChangeRow row) {
        String icon = row.isRun() ? "mdi2c-cube-outline" : "mdi2p-pencil-outline";
        RowGraphic.show(cell, icon, "muted", row.title(), row.detail());
    }
}
