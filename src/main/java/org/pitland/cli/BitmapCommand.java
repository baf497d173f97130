package org.pitland.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.io.RefusedException;
import org.pitland.space.Extent;
import org.pitland.space.FreeSpace;
import org.pitland.text.OptionException;
import org.pitland.volume.report.Report.Fact;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Show which blocks are free, or one block's bit and owner.",
        footer = {
            "  pitland bitmap stick.img               # the runs of free and used blocks",
            "  pitland bitmap stick.img --block 1000  # one block"
        })
final class BitmapCommand extends ImageCommand {
    /** Takes a map's runs in turn. */
    private interface Runs {
        void accept(List<Fact> run) throws IOException;
    }

    @Option(
            names = "--block",
            paramLabel = "N",
            description = "Describe this block, counted from the start of the image. On a Commodore disk you can give"
                    + " TRACK/SECTOR.")
    @Nullable
    String block;

    @Option(
            names = "--partition",
            paramLabel = "P",
            description = "Show only this UDF partition. --block then counts from the partition's start.")
    @Nullable
    Integer partition;

    @Mixin
    final Json json = new Json();

    private Addressing addressing = Addressing.linear(1);
    private int size;

    @Override
    int run(Document document, Terminal terminal) throws IOException {
        addressing = document.volume().layout().addressing();
        size = addressing.blockSize();
        List<SpaceMap> maps = document.volume().layout().spaceMaps().stream()
                .filter(map -> partition == null || map.partition() == partition)
                .toList();
        if (maps.isEmpty()) {
            throw new RefusedException("partition " + partition + " does not exist, or has no space of its own");
        }
        if (block != null) {
            json.printFacts(terminal, describe(document, maps, block));
        } else if (json.wanted) {
            Json.print(terminal, out -> write(out, maps));
        } else {
            for (SpaceMap map : maps) {
                terminal.line(Json.joined(headOf(map)));
                runsOf(map, run -> terminal.line(Json.joined(run)));
            }
        }
        return Cli.OK;
    }

    private List<Fact> describe(Document document, List<SpaceMap> maps, String typed) throws IOException {
        long number = OptionException.parse("--block", typed, addressing::parse);
        long offset = partition == null || typed.contains("/")
                ? InspectCommand.rangeOf(document, number, size).start()
                : maps.get(0)
                        .offsetOf(number)
                        .orElseThrow(() -> new RefusedException("partition " + partition + " has no block " + number));
        List<Fact> facts = new ArrayList<>(List.of(new Fact("block", offset / size)));
        facts.addAll(addressOf("address", offset));
        List<SpaceMap> holders =
                maps.stream().filter(map -> map.blockAt(offset).isPresent()).toList();
        if (holders.isEmpty()) {
            facts.add(new Fact("state", "outside"));
        } else {
            facts.addAll(bitOf(innermost(holders, offset), offset));
        }
        Optional<Structure> owner =
                StructureIndex.covering(document.volume().layout(), offset).ownerAt(offset);
        facts.add(new Fact("owner", owner.map(Structure::describe).orElse("none")));
        owner.flatMap(Structure::path).ifPresent(path -> facts.add(new Fact("path", path.toString())));
        return facts;
    }

    /** Of the maps that hold a block, the map that calls it free. If none does, the map of the innermost partition. */
    private static SpaceMap innermost(List<SpaceMap> holders, long offset) throws IOException {
        for (SpaceMap map : holders) {
            if (map.freeSpace().isFree(map.blockAt(offset).orElseThrow())) {
                return map;
            }
        }
        int last = holders.get(holders.size() - 1).partition();
        return holders.stream()
                .filter(map -> map.partition() == last)
                .findFirst()
                .orElseThrow();
    }

    private List<Fact> bitOf(SpaceMap map, long offset) throws IOException {
        long within = map.blockAt(offset).orElseThrow();
        boolean free = map.freeSpace().isFree(within);
        List<Fact> facts = new ArrayList<>(List.of(
                new Fact("partition", (long) map.partition()),
                new Fact("partitionblock", within),
                new Fact("state", free ? "free" : "used"),
                new Fact("record", map.kind())));
        Optional<SpaceMap.Bit> bit = map.bitOf(within);
        if (bit.isPresent()) {
            facts.add(new Fact("value", free ? 1L : 0L));
            facts.add(new Fact("bitmapblock", bit.get().offset() / size));
            facts.addAll(addressOf("bitmapaddress", bit.get().offset()));
            facts.add(new Fact("byte", bit.get().offset()));
            facts.add(new Fact("bit", (long) bit.get().bit()));
        }
        return facts;
    }

    /** A block's track and sector as a fact; none if blocks are known only by their numbers. */
    private List<Fact> addressOf(String key, long offset) {
        return addressing.hasTracks() ? List.of(new Fact(key, addressing.nameAt(offset))) : List.of();
    }

    private static List<Fact> headOf(SpaceMap map) throws IOException {
        long free = map.freeSpace().countFree(new Extent(0, map.blocks()));
        return List.of(
                new Fact("partition", (long) map.partition()),
                new Fact("record", map.kind()),
                new Fact("blocks", map.blocks()),
                new Fact("used", map.blocks() - free),
                new Fact("free", free));
    }

    private void runsOf(SpaceMap map, Runs runs) throws IOException {
        FreeSpace space = map.freeSpace();
        for (long at = 0; at < map.blocks(); ) {
            boolean free = space.isFree(at);
            long end = free ? space.nextUsed(at, map.blocks()) : space.nextFree(at, map.blocks());
            long start = map.offsetOf(at).orElse(-size);
            List<Fact> run = new ArrayList<>(List.of(
                    new Fact("start", start / size),
                    new Fact("partitionblock", at),
                    new Fact("blocks", end - at),
                    new Fact("state", free ? "free" : "used")));
            run.addAll(addressOf("address", start));
            runs.accept(run);
            at = end;
        }
    }

    private void write(JsonGenerator out, List<SpaceMap> maps) throws IOException {
        out.writeStartArray();
        for (SpaceMap map : maps) {
            out.writeStartObject();
            Json.writeFacts(out, headOf(map));
            out.writeArrayFieldStart("runs");
            runsOf(map, run -> Json.writeObject(out, run));
            out.writeEndArray();
            out.writeEndObject();
        }
        out.writeEndArray();
    }
}
