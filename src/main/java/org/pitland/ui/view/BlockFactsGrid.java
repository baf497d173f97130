package org.pitland.ui.view;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import javafx.scene.layout.HBox;
import org.pitland.io.ByteRange;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FactGrid;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.BlockFacts;
import org.pitland.ui.model.LowLevelEdits;
import org.pitland.ui.model.Navigator;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Selection;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlock;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;

/** A {@link FactGrid} that can also list what is known of a block, with links to the block's owner and to its bit. */
public final class BlockFactsGrid extends FactGrid {
    private final OpenImage image;

    public BlockFactsGrid(String id, OpenImage image) {
        super(id);
        this.image = image;
    }

    /** Appends what is known of the selected block. For a byte of a bitmap, that is the blocks that its bits stand for. */
    public void list(Selection selection) {
        if (selection.isBitmapByte() && !selection.blocks().isEmpty()) {
            List<ByteRange> blocks = selection.blocks();
            heading(text("bitmap.byte", Addresses.hex(selection.bytes().get(0).start())));
            link(
                    text("bitmap.stands-for"),
                    text(
                            "bitmap.blocks",
                            Addresses.blocks(
                                    ByteRange.between(
                                            blocks.get(0).start(),
                                            blocks.get(blocks.size() - 1).end()),
                                    image.addressing())),
                    () -> image.navigator().showPage(Command.SHOW_BITMAP));
        }
        // The block that holds the bitmap has a bit too, but nobody who selects a byte of the bitmap means that one.
        if (!selection.isBitmapByte() || selection.place() instanceof Place.OfBit) {
            selection.block().ifPresent(this::list);
        }
    }

    /** Appends the block's name and owner, and its address and bit in each partition. */
    private void list(BlockFacts block) {
        Addressing addressing = image.addressing();
        heading(text("block.heading", addressing.nameOf(block.block())));
        if (addressing.trackOf(block.block()).isPresent()) {
            fact(text("block.number"), Long.toString(block.block()));
        }
        if (block.owner().isPresent()) {
            Structure owner = block.owner().get();
            Navigator navigator = image.navigator();
            link(text("block.owner"), printable(owner.describe()), () -> navigator.go(navigator.placeOf(owner, -1)));
        } else {
            fact(text("block.owner"), block.ownerKnown() ? text("block.no-owner") : text("block.owner-pending"));
        }
        List<BlockFacts.InPartition> unlisted = new ArrayList<>(block.partitions());
        for (PartitionBlock address : block.addresses()) {
            fact(text("block.address"), text("block.in-partition", Addresses.partitionOf(address), address.block()));
            Predicate<BlockFacts.InPartition> atAddress = partition -> partition.number() == address.partition();
            unlisted.stream().filter(atAddress).forEach(this::listBit);
            unlisted.removeIf(atAddress);
        }
        unlisted.forEach(this::listBit);
    }

    private void listBit(BlockFacts.InPartition partition) {
        if (partition.bit().isPresent()) {
            SpaceMap.Bit bit = partition.bit().get();
            String meaning = partition.free() ? text("block.free") : text("block.used");
            HBox value = Controls.row(Controls.label(text("block.bit-value", partition.value(), meaning)));
            LowLevelEdits edits = image.lowLevel();
            if (edits.enabled().get()) {
                value.getChildren().add(Controls.link(text("block.flip"), () -> edits.flip(bit)));
            }
            fact(text("block.bit"), value);
            link(
                    text("block.stored"),
                    text("block.stored-at", bit.bit(), Addresses.hex(bit.offset())),
                    () -> image.navigator().go(partition.place(), Command.SHOW_BITMAP));
        } else if (partition.free()) {
            fact(text("block.state"), text("block.free-in", partition.mapKind()));
        }
    }
}
