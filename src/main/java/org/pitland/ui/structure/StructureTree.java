package org.pitland.ui.structure;

import static org.pitland.ui.kit.Messages.text;

import java.util.List;
import java.util.regex.Pattern;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.RowGraphic;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Navigator;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;
import org.pitland.ui.view.LazyTree;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;

/** The descriptor tree, or the nodes that match a filter. */
public final class StructureTree extends VBox {
    private static final class Descriptors implements LazyTree.NodeReader<Structure> {
        @Override
        public List<Structure> top(DocumentSnapshot snapshot) {
            return snapshot.top();
        }

        @Override
        public List<Structure> childrenOf(DocumentSnapshot snapshot, Structure parent) {
            return snapshot.childrenOf(parent);
        }

        @Override
        public boolean isLeaf(DocumentSnapshot snapshot, Structure node) {
            return node.isLeaf();
        }
    }

    private static final Pattern LONG_TITLE = Pattern.compile("(\\p{Lu}\\p{Ll}+ ?){3,}");

    private final OpenImage image;
    private final LazyTree<Structure> tree;
    private final TextField filter = Controls.searchField("structure-filter", text("structure.filter"));
    private final ListView<Structure> matches = new ListView<>();
    private final Label matchCount = Controls.label("", "muted", "note");
    private final Query filtering;

    public StructureTree(OpenImage image, CommandTable commands, ObservableValue<Boolean> showing) {
        this.image = image;
        filtering = new Query(image);
        tree = new LazyTree<>(image, new Descriptors(), StructureTree::fill, node -> choose(node));
        Controls.named(tree.view(), "structure-tree", text("structure.tree"));
        Controls.named(matches, "structure-matches", text("structure.matches"));
        matches.setFixedCellSize(Controls.ROW);
        matches.setCellFactory(any -> new ListCell<>() {
            @Override
            protected void updateItem(@Nullable Structure node, boolean empty) {
                super.updateItem(node, empty);
                Tables.refill(this, empty ? null : node, StructureTree::fill);
            }
        });
        Controls.onSelection(matches.getSelectionModel(), node -> choose(node));
        BooleanBinding filtered = filter.textProperty().isNotEmpty();
        getChildren()
                .addAll(
                        Controls.bar(Controls.growing(filter)),
                        Controls.shownWhen(Controls.growing(tree.view()), filtered.not()));
        Controls.addWhen(this, Controls.growing(new VBox(Controls.growing(matches), matchCount)), filtered);
        Runnable reveal = () -> {
            if (showing.getValue() && filter.getText().isEmpty()) {
                tree.reveal(
                        image.selection().structure().map(Structure::lineage).orElse(List.of()));
            }
        };
        filter.textProperty().addListener((property, was, now) -> {
            applyFilter();
            reveal.run();
        });
        image.onChange(this::applyFilter);
        showing.addListener((property, was, now) -> reveal.run());
        image.navigator().follow(this, (selection, cause) -> {
            if (cause != Navigator.Cause.OWN) {
                reveal.run();
            }
        });
        DescriptorCopy copy = new DescriptorCopy(image);
        Controls.contextMenu(this, copy::items);
        commands.whileFocused(tree.view(), Command.COPY, copy::asText);
        commands.claimKeys(tree.view(), Command.BACK, Command.FORWARD);
    }

    public Node focusTarget() {
        return tree.view();
    }

    private void choose(Structure node) {
        image.navigator().select(image.navigator().placeOf(node, -1), this);
    }

    private void applyFilter() {
        matches.getItems().clear();
        filtering.cancel();
        if (!filter.getText().isEmpty()) {
            matchCount.setText("");
            filtering.askInSteps(text("structure.filtering"), new StructureFilter(filter.getText()), found -> {
                matches.getItems().setAll(found);
                matchCount.setText(
                        found.size() < StructureFilter.MOST
                                ? text("structure.match-count", found.size())
                                : text("structure.first-matches", found.size()));
            });
        }
    }

    private static void fill(Labeled cell, Structure node) {
        if (node.title().equals(Structure.UNREADABLE)) {
            RowGraphic.show(cell, "mdi2a-alert-circle", "danger", node.title(), node.detail());
        } else if (node.blocks().isEmpty() || node.use() == BlockUse.RESERVED) {
            String icon = node.hasFields() ? "mdi2t-tag-outline" : "mdi2l-layers-outline";
            RowGraphic.show(cell, icon, "muted", shortTitleOf(node), node.detail());
        } else {
            String tone = "use-" + Messages.idOf(node.use());
            RowGraphic.show(cell, iconOf(node.use()), tone, shortTitleOf(node), node.detail());
        }
    }

    /** Cuts a long title to its initials, since deep in the tree the entry's name matters more. */
    private static String shortTitleOf(Structure node) {
        boolean shortened = node.path().isPresent()
                && !node.detail().isEmpty()
                && LONG_TITLE.matcher(node.title()).matches();
        return shortened ? node.title().replaceAll("\\P{Lu}", "") : node.title();
    }

    private static String iconOf(BlockUse use) {
        return switch (use) {
            case SPACE -> "mdi2c-checkerboard";
            case ENTRY -> "mdi2c-card-text-outline";
            case DIRECTORY -> "mdi2f-format-list-bulleted";
            case DATA -> "mdi2f-file-outline";
            case VOLUME, RESERVED -> "mdi2c-cube-outline";
        };
    }
}
