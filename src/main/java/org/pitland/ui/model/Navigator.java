package org.pitland.ui.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.jspecify.annotations.Nullable;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.volume.structure.Structure;

/**
 * The selection that all views of a tab share, and its history. A view reports a {@link Place}, the worker turns the
 * place into a {@link Selection}, and then every view is told.
 */
public final class Navigator {
    /** Why a view is told of the selection. */
    public enum Cause {
        /** The view made the selection itself, and need not move. */
        OWN,
        /** Something else made the selection, and the view should scroll to it. */
        OTHER,
        /** The place is unchanged, and was read again after an edit or after indexing. */
        REFRESH
    }

    private record Follower(Object view, BiConsumer<Selection, Cause> action) {}

    private static final int HISTORY = 200;

    private final OpenImage image;
    private final Query query;
    private final List<Follower> followers = new ArrayList<>();
    private final ObservableList<Place> behind = FXCollections.observableArrayList();
    private final ObservableList<Place> ahead = FXCollections.observableArrayList();
    private final ReadOnlyObjectWrapper<Selection> selection = new ReadOnlyObjectWrapper<>(Selection.NOTHING);
    private Consumer<Command> pageShower = page -> {};
    private Place place = Selection.NOTHING.place();
    private @Nullable Object origin;
    private boolean announced = true;

    Navigator(OpenImage image) {
        this.image = image;
        query = new Query(image);
    }

    public Selection selection() {
        return selection.get();
    }

    public ReadOnlyObjectProperty<Selection> selectionProperty() {
        return selection.getReadOnlyProperty();
    }

    public void follow(Object view, BiConsumer<Selection, Cause> action) {
        followers.add(new Follower(view, action));
    }

    /** Installs Back and Forward. {@code shower} brings a page of the tab to the front. */
    public void install(CommandTable commands, Consumer<Command> shower) {
        pageShower = shower;
        commands.on(Command.BACK, Bindings.isNotEmpty(behind), () -> walk(behind, ahead));
        commands.on(Command.FORWARD, Bindings.isNotEmpty(ahead), () -> walk(ahead, behind));
        move(place, null);
    }

    public Place placeOf(Structure node, int field) {
        return new Place.OfStructure(node, field, image.state().revision());
    }

    /** Selects from within a view. Successive selections of one view are one step of the history. */
    public void select(Place target, Object view) {
        if (!view.equals(origin)) {
            remember();
        }
        move(target, view);
    }

    /** Selects a place as a link does. Each jump to another place is a step of the history. */
    public void go(Place target) {
        if (!target.equals(place)) {
            remember();
        }
        move(target, null);
        if (target instanceof Place.OfStructure) {
            showPage(Command.SHOW_STRUCTURE);
        }
    }

    public void go(Place target, Command page) {
        go(target);
        showPage(page);
    }

    public void showPage(Command page) {
        pageShower.accept(page);
    }

    private void remember() {
        behind.add(place);
        behind.remove(0, Math.max(0, behind.size() - HISTORY));
        ahead.clear();
    }

    private void walk(List<Place> from, List<Place> to) {
        to.add(place);
        move(from.remove(from.size() - 1), null);
    }

    private void move(Place target, @Nullable Object view) {
        place = target;
        origin = view;
        announced = false;
        refresh();
    }

    /** Reads the selection again if its block's owner was unknown, since the index may now have the owner. */
    void refreshOwner() {
        if (selection().block().filter(block -> !block.ownerKnown()).isPresent()) {
            refresh();
        }
    }

    void refresh() {
        Place wanted = place;
        query.ask(snapshot -> new Locator(snapshot).locate(wanted), found -> {
            boolean again = announced;
            announced = true;
            place = found.place();
            selection.set(found);
            for (Follower follower : followers) {
                follower.action.accept(
                        found, again ? Cause.REFRESH : follower.view.equals(origin) ? Cause.OWN : Cause.OTHER);
            }
        });
    }
}
