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
import org.pitland.ui.kit.Form;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.volume.structure.Addressing;

/** Asks for an address, and goes there. */
final class GoTo {
    /** What a number counts, and how it becomes an offset in the image. */
    private record Unit(String name, Resolver resolver) {}

    @FunctionalInterface
    private interface Resolver {
        OptionalLong offsetOf(DocumentSnapshot reading, long number) throws IOException;
    }

    private GoTo() {}

    static void ask(OpenImage image, Node focus) {
        new Query(image).ask(GoTo::unitsOf, units -> {
            Form form = new Form();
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
                                reading -> counted.resolver.offsetOf(reading, number).stream()
                                        .filter(reading.whole()::contains)
                                        .findFirst(),
                                offset -> {
                                    if (offset.isEmpty()) {
                                        dialog.complain(text("goto.outside"));
                                        return;
                                    }
                                    dialog.close();
                                    boolean exact = counted.equals(units.get(units.size() - 1));
                                    image.navigator()
                                            .go(
                                                    exact
                                                            ? new Place.OfBytes(offset.getAsLong(), 1)
                                                            : new Place.At(offset.getAsLong()));
                                    focus.requestFocus();
                                },
                                dialog::refuse);
                    });
        });
    }

    /** Bytes come last. */
    private static List<Unit> unitsOf(DocumentSnapshot now) {
        List<Unit> units = new ArrayList<>();
        units.add(new Unit(
                text(now.addressing().hasTracks() ? "goto.tracks" : "goto.sectors"),
                (reading, block) -> block > Long.MAX_VALUE / reading.blockSize()
                        ? OptionalLong.empty()
                        : OptionalLong.of(block * reading.blockSize())));
        Map<Integer, String> partitions = new TreeMap<>();
        now.spaceMaps().forEach(map -> partitions.put(map.partition(), map.name()));
        // A partition with no space of its own is known by the root, which lies in it.
        rootOf(now)
                .ifPresent(root -> now.volume()
                        .layout()
                        .addressesOf(root)
                        .forEach(address -> partitions.put(address.partition(), Addresses.partitionOf(address))));
        // Where blocks go by track, a partition is part of their names.
        if (now.addressing().hasTracks()) {
            partitions.clear();
        }
        partitions.forEach((partition, name) -> units.add(new Unit(
                text("goto.partition", name),
                (reading, block) -> reading.volume().layout().offsetOf(partition, block))));
        units.add(new Unit(text("goto.bytes"), (reading, offset) -> OptionalLong.of(offset)));
        return units;
    }

    private static OptionalLong rootOf(DocumentSnapshot now) {
        try {
            return OptionalLong.of(
                    now.volume().layout().placeOf(now.volume().root()).start());
        } catch (IOException damage) {
            return OptionalLong.empty();
        }
    }
}
