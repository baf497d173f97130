package org.pitland.ui.map;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import org.pitland.space.Extent;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.BlockFacts;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;

/** One byte of a bitmap as a row for each bit: its number and value, its block, that block's state and owner, and Flip. */
final class BitRows extends GridPane {
    private record Row(
            long block, Optional<SpaceMap.Bit> bit, int value, String name, String state, Optional<Structure> owner) {}

    private record Rows(String heading, List<Row> rows) {}

    private final OpenImage image;
    private final Query query;

    BitRows(OpenImage image) {
        this.image = image;
        query = new Query(image);
        setId("bit-rows");
        getStyleClass().addAll("facts", "bit-rows");
        for (int column = 0; column < 5; column++) {
            boolean owner = column == 3;
            getColumnConstraints()
                    .add(new ColumnConstraints(
                            owner ? 0 : USE_PREF_SIZE,
                            USE_COMPUTED_SIZE,
                            USE_COMPUTED_SIZE,
                            owner ? Priority.ALWAYS : Priority.NEVER,
                            null,
                            true));
        }
    }

    void showNothing() {
        query.cancel();
        getChildren().clear();
        add(Controls.paragraph(text("bitmap.nothing"), "muted", "note"), 0, 0, 5, 1);
    }

    void show(MapArea area, Extent blocks, long current) {
        query.ask(snapshot -> read(snapshot, area, blocks), read -> {
            getChildren().clear();
            add(Controls.label(read.heading, "heading"), 0, 0, 5, 1);
            addRow(
                    1,
                    Stream.of("bitmap.bit", "bitmap.block", "block.state", "block.owner")
                            .map(key -> Controls.label(text(key), "muted"))
                            .toArray(Node[]::new));
            read.rows.forEach(row -> list(row, row.block == current));
        });
    }

    private static Rows read(DocumentSnapshot snapshot, MapArea area, Extent blocks) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (long block = blocks.start(); block < blocks.end(); block++) {
            Optional<SpaceMap.Bit> bit = TileReader.bitOf(snapshot, area, block);
            Optional<Long> offset =
                    block < area.blocks() ? area.offsetOf(block, snapshot.blockSize()) : Optional.empty();
            Optional<Structure> owner = offset.flatMap(snapshot.index()::ownerAt);
            boolean free = area.mapIndex() < 0
                    ? owner.isEmpty()
                    : snapshot.spaceMaps().get(area.mapIndex()).freeSpace().isFree(block);
            rows.add(new Row(
                    block,
                    bit,
                    bit.isEmpty() ? 0 : BlockFacts.valueOf(snapshot, bit.get()),
                    offset.map(snapshot.addressing()::nameAt).orElse(""),
                    text(block >= area.blocks() ? "bitmap.padding" : free ? "block.free" : "block.used"),
                    owner));
        }
        Optional<SpaceMap.Bit> first = rows.stream().findFirst().flatMap(Row::bit);
        return new Rows(
                first.isEmpty()
                        ? text("bitmap.no-byte")
                        : text(
                                "bitmap.stored",
                                BitmapView.captionOf(snapshot, first.get().offset())),
                rows);
    }

    private void list(Row row, boolean current) {
        int line = getRowCount();
        if (current) {
            add(Controls.styled(new Region(), "current-bit"), 0, line, 5, 1);
        }
        add(
                Controls.label(
                        row.bit
                                .map(bit -> text("bitmap.bit-value", bit.bit(), row.value))
                                .orElse(""),
                        "code"),
                0,
                line);
        add(Controls.label(row.name, current ? "current-block" : "block"), 1, line);
        add(Controls.label(row.state), 2, line);
        row.owner.ifPresent(owner -> {
            Hyperlink link = Controls.link(
                    printable(shortNameOf(owner)),
                    () -> image.navigator().go(image.navigator().placeOf(owner, -1)));
            Controls.tip(link, printable(owner.describe()));
            add(link, 3, line);
        });
        row.bit.ifPresent(bit -> {
            Hyperlink flip =
                    Controls.link(text("block.flip"), () -> image.lowLevel().flipAsking(bit));
            flip.setId("flip-" + bit.bit());
            add(flip, 4, line);
        });
    }

    /** The column is narrow, so a file goes by its own name, and the tip has its path and the standard's title. */
    private static String shortNameOf(Structure owner) {
        return owner.path()
                .map(path -> text(
                        "bitmap.owner",
                        owner.use() == BlockUse.ENTRY ? text("bitmap.entry") : owner.title(),
                        path.isRoot() ? path : path.name()))
                .orElseGet(owner::describe);
    }
}
