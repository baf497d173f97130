package org.pitland.ui.hex;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.LongConsumer;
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
import org.pitland.volume.structure.VolumeLayout;

/** The Go To dialog, which selects a sector, a partition's block or a byte by its number. */
final class GoTo {
    /** What a number counts, and how it becomes an offset in the image. */
    private record Unit(String name, OffsetFinder finder) {}

    @FunctionalInterface
    private interface OffsetFinder {
        OptionalLong offsetOf(DocumentSnapshot snapshot, long number) throws IOException;
    }

    private GoTo() {}

    static void ask(OpenImage image, Node focus) {
        new Query(image).ask(GoTo::unitsOf, units -> ask(image, focus, units));
    }

    private static void ask(OpenImage image, Node focus, List<Unit> units) {
        FormGrid form = new FormGrid();
        TextField address = form.field("address", text("goto.address"), "");
        Addressing addressing = image.addressing();
        address.setPromptText(text(addressing.hasTracks() ? "goto.track-prompt" : "goto.prompt"));
        ComboBox<Unit> choice = Controls.choice("unit", text("goto.unit"), units, Unit::name);
        form.line(text("goto.unit"), choice);
        image.prompts().form(text("goto.title"), form, text("goto.go")).show(dialog -> {
            // An address such as 18/1 names a track and a sector, whatever unit is chosen.
            boolean named = addressing.hasTracks() && address.getText().contains("/");
            long number = named ? addressing.parse(address.getText()) : Addresses.parse(address.getText());
            Unit unit = named ? units.get(0) : choice.getValue();
            boolean countsBytes = unit.equals(units.get(units.size() - 1));
            LongConsumer go = offset -> {
                dialog.close();
                image.navigator().go(countsBytes ? new Place.OfRanges(offset, 1) : new Place.At(offset));
                focus.requestFocus();
            };
            image.read(
                    snapshot -> unit.finder.offsetOf(snapshot, number).stream()
                            .filter(snapshot.whole()::contains)
                            .findFirst(),
                    offset -> offset.ifPresentOrElse(go, () -> dialog.showProblem(text("goto.outside"))),
                    dialog::refuse);
        });
    }

    /** The units that the image offers. Sectors come first and bytes last. */
    private static List<Unit> unitsOf(DocumentSnapshot snapshot) {
        List<Unit> units = new ArrayList<>();
        units.add(new Unit(
                text(snapshot.addressing().hasTracks() ? "goto.tracks" : "goto.sectors"),
                (current, block) -> block > Long.MAX_VALUE / current.blockSize()
                        ? OptionalLong.empty()
                        : OptionalLong.of(block * current.blockSize())));
        Map<Integer, String> partitions = new TreeMap<>();
        snapshot.spaceMaps().forEach(map -> partitions.put(map.partition(), map.name()));
        try {
            // A partition without a record of free space is found through the root, which lies in that partition.
            VolumeLayout layout = snapshot.volume().layout();
            layout.addressesOf(layout.placeOf(snapshot.volume().root()).start())
                    .forEach(address -> partitions.put(address.partition(), Addresses.partitionOf(address)));
        } catch (IOException damage) {
            // Without a readable root, only the partitions with a record of free space are offered.
        }
        // Where blocks are named by track, the name already says which partition is meant.
        if (snapshot.addressing().hasTracks()) {
            partitions.clear();
        }
        partitions.forEach((partition, name) -> units.add(new Unit(
                text("goto.partition", name),
                (current, block) -> current.volume().layout().offsetOf(partition, block))));
        units.add(new Unit(text("goto.bytes"), (current, offset) -> OptionalLong.of(offset)));
        return units;
    }
}
