package org.pitland.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Option;

/** The {@code --json} option, and the writing of one JSON value as a command's result. */
final class Json {
    /** Writes the value. */
    @FunctionalInterface
    interface Body {
        void write(JsonGenerator json) throws IOException;
    }

    @Option(names = "--json", order = 81, description = "Print the result as JSON.")
    boolean wanted;

    static void print(Terminal terminal, Body body) throws IOException {
        // The output is pure ASCII, so that no name can steer a terminal and unpaired surrogates survive.
        JsonFactory factory = JsonFactory.builder()
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                .streamWriteConstraints(StreamWriteConstraints.builder()
                        .maxNestingDepth(Integer.MAX_VALUE)
                        .build())
                .build();
        try (JsonGenerator json = factory.createGenerator(terminal.out()).setHighestNonEscapedChar('~')) {
            body.write(json);
        }
        terminal.out().write('\n');
    }

    static void writeFacts(JsonGenerator json, List<Report.Fact> facts) throws IOException {
        for (Report.Fact fact : facts) {
            json.writeFieldName(fact.key());
            json.writePOJO(fact.value());
        }
    }

    static void writeObject(JsonGenerator json, List<Report.Fact> facts) throws IOException {
        json.writeStartObject();
        writeFacts(json, facts);
        json.writeEndObject();
    }

    /** Prints facts as {@code key=value} lines, or as one object. */
    void printFacts(Terminal terminal, List<Report.Fact> facts) throws IOException {
        if (wanted) {
            print(terminal, json -> writeObject(json, facts));
        } else {
            for (Report.Fact fact : facts) {
                terminal.line(fact.key() + "=" + fact.value());
            }
        }
    }

    static void printList(Terminal terminal, List<List<Report.Fact>> rows) throws IOException {
        print(terminal, json -> {
            json.writeStartArray();
            for (List<Report.Fact> row : rows) {
                writeObject(json, row);
            }
            json.writeEndArray();
        });
    }

    /** Prints each row on a line, or all as an array of objects. */
    void printRows(Terminal terminal, List<List<Report.Fact>> rows) throws IOException {
        if (wanted) {
            printList(terminal, rows);
        } else {
            for (List<Report.Fact> row : rows) {
                terminal.line(joined(row));
            }
        }
    }

    static String joined(List<Report.Fact> facts) {
        return facts.stream().map(fact -> fact.key() + "=" + fact.value()).collect(Collectors.joining(", "));
    }
}
