package org.pitland.ui.structure;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.pitland.io.ByteRange;
import org.pitland.layout.FieldValue;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FactGrid;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.Navigator;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Selection;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.Structure;

/** The selected node of the descriptor tree: its name and place, whether its checksums hold, and its fields. */
public final class DescriptorPane extends VBox {
    private static final int MOST_EXTENTS_LISTED = 100;

    private final OpenImage image;
    private final HBox heading = Controls.row();
    private final HBox verdicts = Controls.row();
    private final FieldTable table;
    private final FactGrid extents = new FactGrid("extents");

    public DescriptorPane(OpenImage image, CommandTable commands, ObservableValue<Boolean> showing) {
        this.image = image;
        table = new FieldTable(image, commands);
        DescriptorCopy copy = new DescriptorCopy(image);
        Button asText = Controls.tool("copy-text", "mdi2c-content-copy", text("structure.copy-text"), copy::asText);
        Button asJson = Controls.tool("copy-json", "mdi2c-code-json", text("structure.copy-json"), copy::asJson);
        heading.setId("descriptor-heading");
        heading.setMinWidth(0);
        verdicts.setId("verdicts");
        verdicts.setMinWidth(USE_PREF_SIZE);
        ScrollPane instead = new ScrollPane(extents);
        instead.setFitToWidth(true);
        table.setPlaceholder(instead);
        Controls.contextMenu(
                table,
                () -> Stream.concat(table.items().stream(), copy.items().stream())
                        .toList());
        commands.whileFocused(table, Command.COPY, copy::asText);
        HBox bar = Controls.bar(commands.button(Command.BACK), commands.button(Command.FORWARD));
        bar.getChildren().addAll(Controls.growing(heading), verdicts, asText, asJson);
        getChildren().addAll(bar, Controls.growing(table));
        showing.addListener((property, was, now) -> show(image.selection()));
        image.navigator().follow(table, (selection, cause) -> {
            if (showing.getValue() && cause != Navigator.Cause.OWN) {
                show(selection);
            }
        });
    }

    private void show(Selection selection) {
        heading.getChildren().clear();
        verdicts.getChildren().clear();
        extents.clear();
        table.show(selection);
        if (selection.structure().isEmpty()) {
            extents.wide(Controls.label(text("structure.nothing"), "muted"));
            return;
        }
        Structure node = selection.structure().get();
        Addressing addressing = image.addressing();
        Label title = Controls.label(node.title(), "heading");
        title.setMinWidth(USE_PREF_SIZE);

        List<Node> parts = heading.getChildren();
        parts.add(title);
        node.offset().ifPresent(offset -> parts.add(Controls.label(Addresses.of(offset, addressing), "muted")));
        node.path().ifPresent(path -> {
            Runnable showFile = () -> image.navigator().go(new Place.OfEntry(path), Command.SHOW_FILES);
            parts.add(Controls.link(printable(path.toString()), showFile));
        });
        selection.fields().stream()
                .filter(field -> field.validity() != FieldValue.Validity.UNCHECKED)
                .sorted(Comparator.comparing(FieldValue::validity).reversed())
                .limit(2)
                .forEach(field -> verdicts.getChildren().add(verdictOn(field)));
        if (selection.fields().isEmpty()) {
            listExtents(node, addressing);
        }
    }

    private static Label verdictOn(FieldValue field) {
        boolean holds = field.validity() == FieldValue.Validity.VALID;
        Label verdict = holds
                ? Controls.label(text("structure.holds", field.name()), "badge", "success")
                : Controls.label(text("structure.wrong", field.name()), "badge", "danger");
        verdict.setGraphic(FieldTable.markOf(field));
        return verdict;
    }

    private void listExtents(Structure node, Addressing addressing) {
        if (!node.detail().isEmpty()) {
            extents.wide(Controls.paragraph(printable(node.detail())));
        }
        List<ByteRange> ranges = node.bytes().isEmpty() ? node.blocks() : node.bytes();
        if (ranges.isEmpty() && !node.isLeaf()) {
            extents.wide(Controls.label(text("structure.heading-only"), "muted"));
        }
        for (int i = 0; i < Math.min(ranges.size(), MOST_EXTENTS_LISTED); i++) {
            ByteRange range = ranges.get(i);
            String start = Addresses.of(range.start(), addressing);
            extents.link(
                    text("structure.extent", i + 1),
                    text("structure.extent-place", Sizes.exact(range.length()), start),
                    () -> image.navigator().go(new Place.OfRanges(List.of(range))));
        }
        if (ranges.size() > MOST_EXTENTS_LISTED) {
            extents.wide(Controls.label(text("list.more", ranges.size() - MOST_EXTENTS_LISTED), "muted"));
        }
    }
}
