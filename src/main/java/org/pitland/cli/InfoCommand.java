package org.pitland.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.pitland.document.Document;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = {
            "Show a volume's label, size and layout.",
            "It prints one key=value line for each fact. For UDF the keys and values are the same as udfinfo's."
        },
        footer = {"  pitland info disc.iso", "  pitland info --json stick.img"})
final class InfoCommand extends ImageCommand {
    private static final Set<String> IDENTIFIERS =
            Set.of("label", "lvid", "vid", "vsid", "fsid", "fullvsid", "owner", "organization", "contact");

    @Mixin
    final Encoding encoding = new Encoding();

    @Mixin
    final Json json = new Json();

    @Override
    int run(Document document, Terminal terminal) throws IOException {
        print(document.volume().report(), image, json, encoding, terminal);
        return Cli.OK;
    }

    static void print(Report report, Path image, Json json, Encoding encoding, Terminal terminal) throws IOException {
        List<Report.Fact> facts = new ArrayList<>(report.facts());
        facts.add(0, new Report.Fact("filename", image.toString()));
        if (json.wanted) {
            Json.print(terminal, out -> write(out, facts, report.regions()));
            return;
        }
        for (Report.Fact fact : facts) {
            if (IDENTIFIERS.contains(fact.key())) {
                encoding.print(terminal, fact.key() + "=", fact.value().toString());
            } else {
                terminal.line(fact.key() + "=" + fact.value());
            }
        }
        for (Report.Region region : report.regions()) {
            terminal.line("start=" + region.start() + ", blocks=" + region.blocks() + ", type=" + region.type());
        }
    }

    private static void write(JsonGenerator out, List<Report.Fact> facts, List<Report.Region> regions)
            throws IOException {
        out.writeStartObject();
        Json.writeFacts(out, facts);
        out.writeArrayFieldStart("regions");
        for (Report.Region region : regions) {
            Json.writeObject(
                    out,
                    List.of(
                            new Report.Fact("start", region.start()),
                            new Report.Fact("blocks", region.blocks()),
                            new Report.Fact("type", region.type())));
        }
        out.writeEndArray();
        out.writeEndObject();
    }
}
