package org.pitland.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.text.OptionException;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;
import org.pitland.volume.structure.StructureText;
import org.pitland.volume.structure.StructureWalk;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Show the tree of descriptors, or the fields of one descriptor.",
        footer = {
            "  pitland inspect disc.iso                   # the whole tree",
            "  pitland inspect disc.iso --block 256       # the anchor",
            "  pitland inspect disc.iso --path beach.jpg  # a file's entry"
        })
final class InspectCommand extends ImageCommand {
    @Option(
            names = "--block",
            paramLabel = "N",
            description =
                    "Show the descriptors in this block, counted from the start of the image. On a Commodore disk you"
                            + " can give TRACK/SECTOR.")
    @Nullable
    String block;

    @Option(names = "--path", paramLabel = "PATH", description = "Show the descriptor of this file or folder.")
    @Nullable
    String path;

    @Option(names = "--raw", description = "With --block, write the block's bytes to standard output.")
    boolean raw;

    @Mixin
    final Json json = new Json();

    private Addressing addressing = Addressing.linear(1);

    @Override
    int run(Document document, Terminal terminal) throws IOException {
        OptionException.check(block == null || path == null, "--block", "cannot go with --path");
        OptionException.check(
                !raw || (block != null && !json.wanted), "--raw", "needs --block, and cannot go with --json");
        Volume volume = document.volume();
        addressing = volume.layout().addressing();
        if (path != null) {
            printFields(List.of(volume.layout().structureOf(Lookup.entry(volume, pathInImage(path)))), terminal);
        } else if (block != null) {
            long number = OptionException.parse("--block", block, addressing::parse);
            if (raw) {
                new Slice(document.intactBytes(), rangeOf(document, number, addressing.blockSize()))
                        .writeTo(terminal.out());
            } else {
                printFields(inBlock(document, number), terminal);
            }
        } else if (json.wanted) {
            Json.print(terminal, out -> writeTree(out, volume.layout().structures()));
        } else {
            for (StructureWalk walk = new StructureWalk(volume.layout().structures(), true); walk.pending() > 0; ) {
                StructureWalk.Step step = walk.next();
                terminal.line("  ".repeat(step.depth()) + StructureText.heading(step.node(), addressing));
            }
        }
        return Cli.OK;
    }

    private List<Structure> inBlock(Document document, long number) throws IOException {
        ByteRange range = rangeOf(document, number, addressing.blockSize());
        StructureIndex index = StructureIndex.covering(document.volume().layout(), range.start());
        List<Structure> found = index.descriptorsIn(range);
        if (!found.isEmpty()) {
            return found;
        }
        Optional<Structure> owner = index.ownerAt(range.start());
        Optional<Structure> stray =
                owner.filter(known -> known.use() != BlockUse.RESERVED).isPresent()
                        ? Optional.empty()
                        : document.volume().layout().recognise(range.start());
        return List.of(
                stray.or(() -> owner).orElseGet(() -> new Structure(null, "No structure").withBytes(List.of(range))));
    }

    static ByteRange rangeOf(Document document, long block, int blockSize) throws IOException {
        long blocks = document.bytes().size() / blockSize;
        if (block < 0 || block >= blocks) {
            throw new RefusedException("there is no block " + block + ": the image has blocks 0 to " + (blocks - 1));
        }
        return new ByteRange(block * blockSize, blockSize);
    }

    private void printFields(List<Structure> nodes, Terminal terminal) throws IOException {
        if (json.wanted) {
            Json.print(terminal, out -> {
                out.writeStartArray();
                for (Structure node : nodes) {
                    StructureText.write(out, node, addressing);
                }
                out.writeEndArray();
            });
            return;
        }
        for (Structure node : nodes) {
            for (String line : StructureText.lines(node, addressing)) {
                terminal.line(line);
            }
        }
    }

    private void writeTree(JsonGenerator out, List<Structure> top) throws IOException {
        out.writeStartArray();
        int open = 0;
        for (StructureWalk walk = new StructureWalk(top, true); open > 0 || walk.pending() > 0; ) {
            StructureWalk.Step step = walk.pending() > 0 ? walk.next() : null;
            // The nodes that are not above the next node have had all their children.
            for (; open > (step == null ? 0 : step.depth()); open--) {
                out.writeEndArray();
                out.writeEndObject();
            }
            if (step != null) {
                out.writeStartObject();
                StructureText.writeHead(out, step.node(), addressing);
                out.writeArrayFieldStart("children");
                open++;
            }
        }
        out.writeEndArray();
    }
}
