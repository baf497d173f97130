package org.pitland.ui.view;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javafx.scene.control.Labeled;
import javafx.scene.control.TreeCell;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeView;
import org.jspecify.annotations.Nullable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FrameSteps;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;

/**
 * A tree view whose levels the worker reads when they are expanded. A long level is split into pages, so that no level
 * has more than a thousand rows.
 */
public final class LazyTree<T> {
    /** Reads the tree, on the worker. */
    public interface NodeReader<T> {
        List<T> top(DocumentSnapshot snapshot) throws IOException;

        List<T> childrenOf(DocumentSnapshot snapshot, T parent) throws IOException;

        boolean isLeaf(DocumentSnapshot snapshot, T node) throws IOException;
    }

    private static final int PAGE = 1000;

    /** An item without a value is the hidden root, or a page. */
    private final class LazyItem extends TreeItem<T> {
        String pageTitle = "";
        List<T> onPage = List.of();

        boolean leaf;
        boolean loaded;

        LazyItem(@Nullable T value) {
            super(value);
            loaded = value == null;
        }

        @Override
        public boolean isLeaf() {
            return loaded ? getChildren().isEmpty() : leaf;
        }
    }

    private final OpenImage image;
    private final NodeReader<T> reader;
    private final TreeView<T> view = new TreeView<>();
    private final Query rebuildQuery;
    private final Set<T> expanded = new HashSet<>();
    private List<T> wanted = List.of();
    private boolean quiet;
    private boolean stale = true;

    /** {@code chosen} is called when the user selects a node, but not when the program does. */
    public LazyTree(OpenImage image, NodeReader<T> reader, BiConsumer<Labeled, T> fill, Consumer<T> chosen) {
        this.image = image;
        this.reader = reader;
        rebuildQuery = new Query(image);
        view.setShowRoot(false);
        view.setFixedCellSize(Controls.ROW);
        FrameSteps.growGradually(
                view, () -> Tables.scrollIntoView(view, view.getSelectionModel().getSelectedIndex(), view::scrollTo));
        view.setCellFactory(any -> new TreeCell<>() {
            @Override
            protected void updateItem(@Nullable T value, boolean empty) {
                super.updateItem(value, empty);
                Tables.refill(this, empty ? null : value, fill);
                if (!empty && value == null && getTreeItem() instanceof LazyTree<?>.LazyItem page) {
                    setText(page.pageTitle);
                }
            }
        });
        Controls.onSelection(view.getSelectionModel(), item -> {
            if (!quiet && item.getValue() != null && !isWanted(item.getValue())) {
                wanted = lineageOf(item);
                chosen.accept(item.getValue());
            }
        });
        image.onChange(() -> stale = true);
    }

    public TreeView<T> view() {
        return view;
    }

    /** Marks a node to be expanded when the tree is next read. */
    public void keepOpen(T node) {
        expanded.add(node);
    }

    private boolean isWanted(T value) {
        return !wanted.isEmpty() && wanted.get(wanted.size() - 1).equals(value);
    }

    private List<T> lineageOf(TreeItem<T> item) {
        List<T> line = new ArrayList<>();
        for (TreeItem<T> step = item; step != null; step = step.getParent()) {
            if (step.getValue() != null) {
                line.add(0, step.getValue());
            }
        }
        return line;
    }

    /** Selects the last node of a path from the top. The tree is read again first if the image has changed. */
    public void reveal(List<T> lineage) {
        wanted = lineage;
        if (!stale && select()) {
            rebuildQuery.cancel();
            return;
        }
        expanded.addAll(lineage.subList(0, Math.max(0, lineage.size() - 1)));
        Set<T> open = new HashSet<>(expanded);
        Set<T> sought = new HashSet<>(lineage);
        rebuildQuery.ask(snapshot -> itemsOf(snapshot, reader.top(snapshot), open, sought), items -> {
            stale = false;

            LazyItem root = new LazyItem(null);
            root.getChildren().setAll(items);
            root.setExpanded(true);
            root.addEventHandler(TreeItem.<T>branchExpandedEvent(), event -> opened(event.getTreeItem()));
            root.addEventHandler(
                    TreeItem.<T>branchCollapsedEvent(),
                    event -> expanded.remove(event.getTreeItem().getValue()));
            quietly(() -> view.setRoot(root));
            select();
        });
    }

    /** Returns false, with nothing selected, if the wanted node is not among those read. */
    private boolean select() {
        TreeItem<T> at = view.getRoot();
        for (T step : wanted) {
            at = at == null ? null : childOf(at, step);
        }
        TreeItem<T> found = wanted.isEmpty() ? null : at;
        if (found == null) {
            quietly(() -> view.getSelectionModel().clearSelection());
            return wanted.isEmpty();
        }
        quietly(() -> {
            for (TreeItem<T> above = found.getParent(); above != null; above = above.getParent()) {
                above.setExpanded(true);
            }
            view.getSelectionModel().select(found);
        });
        Tables.scrollIntoView(view, view.getRow(found), view::scrollTo);
        return true;
    }

    private @Nullable TreeItem<T> childOf(TreeItem<T> parent, T value) {
        for (TreeItem<T> child : parent.getChildren()) {
            boolean isPage = child.getValue() == null;
            TreeItem<T> found = isPage ? childOf(child, value) : child;
            if (found != null && found.getValue().equals(value)) {
                return found;
            }
        }
        return null;
    }

    private void opened(TreeItem<T> opened) {
        T value = opened.getValue();
        if (value != null) {
            expanded.add(value);
        }
        if (opened instanceof LazyTree<T>.LazyItem item && !item.loaded) {
            OpenImage.Read<List<TreeItem<T>>> children = snapshot -> {
                List<T> values = value == null ? item.onPage : reader.childrenOf(snapshot, value);
                return itemsOf(snapshot, values, new HashSet<>(), Set.of());
            };
            new Query(image).ask(children, items -> {
                item.loaded = true;
                quietly(() -> item.getChildren().setAll(items));
                view.refresh();
            });
        }
    }

    /**
     * Makes items on the worker thread, before any view has them. Each node of {@code open} is expanded only once, so a
     * loop in a damaged image ends. Only pages that hold a node of {@code sought} are filled.
     */
    private List<TreeItem<T>> itemsOf(DocumentSnapshot snapshot, List<T> values, Set<T> open, Set<T> sought)
            throws IOException {
        List<TreeItem<T>> items = new ArrayList<>();
        if (values.size() > PAGE) {
            for (int from = 0; from < values.size(); from += PAGE) {
                int to = Math.min(values.size(), from + PAGE);
                LazyItem page = new LazyItem(null);
                page.pageTitle = text("tree.page", from + 1, to);
                page.onPage = values.subList(from, to);
                page.loaded = page.onPage.stream().anyMatch(sought::contains);
                if (page.loaded) {
                    page.getChildren().setAll(itemsOf(snapshot, page.onPage, open, sought));
                }
                items.add(page);
            }
            return items;
        }
        for (T value : values) {
            LazyItem item = new LazyItem(value);
            item.leaf = reader.isLeaf(snapshot, value);
            if (!item.leaf && open.remove(value)) {
                item.getChildren().setAll(itemsOf(snapshot, reader.childrenOf(snapshot, value), open, sought));
                item.loaded = true;
                item.setExpanded(true);
            }
            items.add(item);
        }
        return items;
    }

    private void quietly(Runnable change) {
        boolean was = quiet;
        quiet = true;
        try {
            change.run();
        } finally {
            quiet = was;
        }
    }
}
