package org.pitland.volume.structure;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.pitland.layout.FieldValue;
import org.pitland.layout.FieldValue.Validity;

/** A node of the descriptor tree as text and as JSON. */
public final class StructureText {
    private StructureText() {}

    /** One line: what it is, and where. */
    public static String heading(Structure node, Addressing addressing) {
        long within = node.offset().orElse(0) % addressing.blockSize();
        String place = node.offset().isEmpty()
                ? ""
                : "  [block " + addressing.nameAt(node.offset().getAsLong()) + (within == 0 ? "" : " + " + within)
                        + "]";
        return node.title() + (node.detail().isEmpty() ? "" : ": " + node.detail()) + place;
    }

    /** The heading, then a table of the fields. */
    public static List<String> lines(Structure node, Addressing addressing) throws IOException {
        List<String> lines = new ArrayList<>(List.of(
                heading(node, addressing) + node.path().map(path -> "  " + path).orElse("")));
        String row = "%7s %6s  %-46s %-24s %s";
        if (node.hasFields()) {
            lines.add(String.format(Locale.ROOT, row, "Offset", "Length", "Field", "Value", "Meaning"));
        }
        for (FieldValue field : node.fields()) {
            String raw = field.raw().length() > 24 ? field.raw().substring(0, 21) + "…" : field.raw();
            lines.add(String.format(
                            Locale.ROOT,
                            row,
                            field.offset(),
                            field.length(),
                            "  ".repeat(field.depth()) + field.name(),
                            raw,
                            field.meaning())
                    .stripTrailing());
        }
        return lines;
    }

    /** Writes a node's own keys into the object that the caller has started. */
    public static void writeHead(JsonGenerator json, Structure node, Addressing addressing) throws IOException {
        json.writeStringField("title", node.title());
        json.writeStringField("detail", node.detail());
        if (node.path().isPresent()) {
            json.writeStringField("path", node.path().get().toString());
        }
        if (node.offset().isPresent()) {
            json.writeNumberField("block", node.offset().getAsLong() / addressing.blockSize());
            if (addressing.hasTracks()) {
                json.writeStringField("address", addressing.nameAt(node.offset().getAsLong()));
            }
            json.writeNumberField("offset", node.offset().getAsLong());
        }
    }

    /** Writes a node with its fields, as an object. */
    public static void write(JsonGenerator json, Structure node, Addressing addressing) throws IOException {
        json.writeStartObject();
        writeHead(json, node, addressing);
        json.writeArrayFieldStart("fields");
        for (FieldValue field : node.fields()) {
            json.writeStartObject();
            json.writeStringField("name", field.name());
            json.writeNumberField("depth", field.depth());
            json.writeNumberField("offset", field.offset());
            json.writeNumberField("length", field.length());
            json.writeStringField("raw", field.raw());
            json.writeStringField("meaning", field.meaning());
            json.writeStringField("clause", field.clause());
            if (field.validity() != Validity.UNCHECKED) {
                json.writeBooleanField("valid", field.validity() == Validity.VALID);
            }
            if (field.target().isPresent()) {
                json.writeNumberField("target", field.target().getAsLong());
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
