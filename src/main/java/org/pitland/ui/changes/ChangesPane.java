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
import org.pitland.ui.kit.RowLine;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.LazyTree;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;

/** The unsaved edits with the blocks that each wrote, beside the bytes of those that are selected. */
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
        tree = new LazyTree<>(image, new ChangeRow.All(), ChangesPane::fill, touched -> choose(touched));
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

    private void choose(ChangeRow touched) {
        bytes.show(touched.range());
        if (touched.isRun()) {
            image.navigator().select(new Place.At(touched.range().start()), this);
        }
    }

    private void showNewest() {
        if (showing.getValue()) {
            newest.ask(
                    reading -> {
                        ChangeRow.All all = new ChangeRow.All();
                        List<ChangeRow> edits = all.top(reading);
                        return edits.stream()
                                .skip(Math.max(0, edits.size() - 1))
                                .flatMap(edit -> Stream.concat(
                                        Stream.of(edit),
                                        all.below(reading, edit).stream().limit(1)))
                                .toList();
                    },
                    line -> {
                        tree.reveal(line);
                        bytes.show(
                                line.isEmpty()
                                        ? new ByteRange(0, 0)
                                        : line.get(line.size() - 1).range());
                    });
        }
    }

    private static void fill(Labeled cell, ChangeRow touched) {
        RowLine.show(
                cell,
                touched.isRun() ? "mdi2c-cube-outline" : "mdi2p-pencil-outline",
                "muted",
                touched.title(),
                touched.detail());
    }
}
