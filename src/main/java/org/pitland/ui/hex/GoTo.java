package org.pitland.ui.hex;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.TextField;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.volume.structure.Addressing;

/** Asks for an address, and goes there. */
final class GoTo {
    /** What a number counts, and how it becomes an offset in the image. */
    private record Unit(String name, OffsetFinder finder) {}

    @FunctionalInterface
    private interface OffsetFinder {
        OptionalLong offsetOf(DocumentSnapshot snapshot, long number) throws IOException;
    }

    private GoTo() {}

    static void ask(OpenImage image, Node focus) {
        new Query(image).ask(GoTo::unitsOf, units -> {
            FormGrid form = new FormGrid();
            TextField address = form.field("address", text("goto.address"), "");
            Addressing addressing = image.state().addressing();
            address.setPromptText(text(addressing.hasTracks() ? "goto.track-prompt" : "goto.prompt"));
            ComboBox<Unit> unit =
                    form.line(text("goto.unit"), Controls.choice("unit", text("goto.unit"), units, Unit::name));
            image.app()
                    .prompts()
                    .form(text("goto.title"), form, text("goto.go"))
                    .show(dialog -> {
                        // Track and sector need no unit.
                        boolean named =
                                addressing.hasTracks() && address.getText().contains("/");
                        long number = named ? addressing.parse(address.getText()) : Addresses.parse(address.getText());
                        Unit counted = named ? units.get(0) : unit.getValue();
                        image.read(
                                snapshot -> counted.finder.offsetOf(snapshot, number).stream()
                                        .filter(snapshot.whole()::contains)
                                        .findFirst(),
                                offset -> {
                                    if (offset.isEmpty()) {
                                        dialog.showProblem(text("goto.outside"));
                                        return;
                                    }
                                    dialog.close();
                                    boolean exact = counted.equals(units.get(units.size() - 1));
                                    image.navigator()
                                            .go(
                                                    exact
                                                            ? new Place.OfRanges(offset.getAsLong(), 1)
                                                            : new Place.At(offset.getAsLong()));
                                    focus.requestFocus();
                                },
                                dialog::refuse);
                    });
        });
    }

    /** Bytes come last. */
    private static List<Unit> unitsOf(DocumentSnapshot snapshot) {
        List<Unit> units = new ArrayList<>();
        units.add(new Unit(
                text(snapshot.addressing().hasTracks() ? "goto.tracks" : "goto.sectors"),
                (current, block) -> block > Long.MAX_VALUE / current.blockSize()
                        ? OptionalLong.empty()
                        : OptionalLong.of(block * current.blockSize())));
        Map<Integer, String> partitions = new TreeMap<>();
        snapshot.spaceMaps().forEach(map -> partitions.put(map.partition(), map.name()));
        // A partition with no space of its own is known by the root, which lies in it.
        rootOf(snapshot)
                .ifPresent(root -> snapshot.volume()
                        .layout()
                        .addressesOf(root)
                        .forEach(address -> partitions.put(address.partition(), Addresses.partitionOf(address))));
        // Where blocks go by track, a partition is part of their names.
        if (snapshot.addressing().hasTracks()) {
            partitions.clear();
        }
        partitions.forEach((partition, name) -> units.add(new Unit(
                text("goto.partition", name),
                (current, block) -> current.volume().layout().offsetOf(partition, block))));
        units.add(new Unit(text("goto.bytes"), (current, offset) -> OptionalLong.of(offset)));
        return units;
    }

    private static OptionalLong rootOf(DocumentSnapshot snapshot) {
        try {
            return OptionalLong.of(
                    snapshot.volume().layout().placeOf(snapshot.volume().root()).start());
        } catch (IOException damage) {
            return OptionalLong.empty();
        }
    }
}
