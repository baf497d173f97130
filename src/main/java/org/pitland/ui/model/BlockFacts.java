package org.pitland.ui.model;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import javafx.scene.layout.HBox;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Facts;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlock;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;

/**
 * What a block is, and whose.
 *
 * @param block counted from the start of the image
 * @param ownerKnown false while the index may still find an owner
 */
public record BlockFacts(
        long block,
        long offset,
        List<PartitionBlock> addresses,
        List<InPartition> partitions,
        Optional<Structure> owner,
        boolean ownerKnown) {
    /** What a partition's record of free space says of the block. */
    public record InPartition(int number, String record, boolean free, Optional<SpaceMap.Bit> bit, int value) {}

    public static BlockFacts of(DocumentSnapshot reading, long anyByte) throws IOException {
        long block = anyByte / reading.blockSize();
        long offset = block * reading.blockSize();
        List<InPartition> partitions = new ArrayList<>();
        for (SpaceMap map : reading.spaceMaps()) {
            OptionalLong within = map.blockAt(offset);
            if (within.isPresent()) {
                Optional<SpaceMap.Bit> bit = map.bitOf(within.getAsLong());
                partitions.add(new InPartition(
                        map.partition(),
                        map.kind(),
                        map.freeSpace().isFree(within.getAsLong()),
                        bit,
                        bit.isPresent() ? valueOf(reading, bit.get()) : 0));
            }
        }
        return new BlockFacts(
                block,
                offset,
                reading.volume().layout().addressesOf(offset),
                partitions,
                reading.index().ownerAt(offset),
                reading.index().isComplete());
    }

    public static int valueOf(DocumentSnapshot reading, SpaceMap.Bit bit) throws IOException {
        return (reading.document().bytes().read(bit.offset(), 1)[0] >> bit.bit()) & 1;
    }

    String ownerInWords() {
        return owner.map(node -> printable(node.describe()))
                .orElse(ownerKnown ? text("block.no-owner") : text("block.owner-pending"));
    }

    /** Lists these facts, with links to the owner and to the byte that stores the bit. */
    public void listIn(Facts facts, OpenImage image) {
        Addressing addressing = image.state().addressing();
        facts.heading(text("block.heading", addressing.nameOf(block)));
        if (addressing.trackOf(block).isPresent()) {
            facts.fact(text("block.number"), Long.toString(block));
        }
        if (owner.isPresent()) {
            facts.link(
                    text("block.owner"),
                    ownerInWords(),
                    () -> image.navigator().go(image.navigator().placeOf(owner.get(), -1)));
        } else {
            facts.fact(text("block.owner"), ownerInWords());
        }
        for (PartitionBlock address : addresses) {
            facts.fact(
                    text("block.address"), text("block.in-partition", Addresses.partitionOf(address), address.block()));
            listBits(facts, image, number -> number == address.partition());
        }
        listBits(facts, image, number -> addresses.stream().noneMatch(address -> address.partition() == number));
    }

    private void listBits(Facts facts, OpenImage image, IntPredicate wanted) {
        for (InPartition partition :
                partitions.stream().filter(record -> wanted.test(record.number)).toList()) {
            if (partition.bit.isPresent()) {
                SpaceMap.Bit bit = partition.bit.get();
                HBox value = Controls.row(Controls.label(text(
                        "block.bit-value", partition.value, partition.free ? text("block.free") : text("block.used"))));
                if (image.lowLevel().enabled().get()) {
                    value.getChildren()
                            .add(Controls.link(
                                    text("block.flip"), () -> image.lowLevel().flip(bit)));
                }
                facts.fact(text("block.bit"), value);
                facts.link(
                        text("block.stored"),
                        text("block.stored-at", bit.bit(), Addresses.hex(bit.offset())),
                        () -> image.navigator().go(new Place.OfBytes(bit.offset(), 1), Command.SHOW_HEX));
            } else if (partition.free) {
                facts.fact(text("block.state"), text("block.free-in", partition.record));
            }
        }
    }
}
