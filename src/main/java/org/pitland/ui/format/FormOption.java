package org.pitland.ui.format;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.format.FormatOptions;
import org.pitland.udf.free.SpaceSet;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.Addresses;
import org.pitland.volume.entry.AttributeText;
import org.pitland.volume.format.Medium;

/**
 * One option of a new volume, and how its text goes into the engine's options.
 *
 * @param name as on the command line, which is how the engine names it in a refusal
 * @param choices empty for free text
 */
record FormOption(String name, List<String> choices, BiConsumer<FormatOptions, String> setter) {
    /** The choices of an option that is either given or not. */
    static final List<String> FLAG = List.of("yes");

    static final List<FormOption> BASIC =
            List.of(identifier("label"), typed("--size", (options, text) -> options.size = Sizes.parse(text)));

    static final List<FormOption> ADVANCED = List.of(
            chosen("--media-type", List.of(Medium.values()), (options, medium) -> options.medium = medium),
            chosen("--udfrev", Revision.ALL, (options, revision) -> options.revision = revision),
            chosen(
                    "--blocksize",
                    List.of(512, 1024, 2048, 4096, 8192, 16384, 32768),
                    (options, size) -> options.blockSize = size),
            new FormOption(
                    "--bootarea",
                    List.of("preserve", "erase", "mbr", "mbr:512", "mbr:4096"),
                    FormatOptions::setBootArea),
            new FormOption(
                    "--space",
                    Stream.of(SpaceSet.values()).map(SpaceSet::option).toList(),
                    (options, text) -> options.space = SpaceSet.parse(text)),
            chosen("--strategy", List.of(4, 4096), (options, strategy) -> options.strategy = strategy),
            chosen(
                    "--ad",
                    List.of(FormatOptions.RootAllocation.values()),
                    (options, form) -> options.rootAllocation = form),
            new FormOption("--bridge", List.of("yes", "no"), (options, text) -> options.bridge = text.equals("yes")),
            flag("--noefe", options -> options.noExtendedEntries = true),
            flag("--read-only", options -> options.readOnly = true),
            identifier("lvid"),
            identifier("vid"),
            identifier("uuid"),
            identifier("vsid"),
            identifier("fullvsid"),
            identifier("fsid"),
            identifier("owner"),
            identifier("organization"),
            identifier("contact"),
            typed("--uid", (options, text) -> options.uid = AttributeText.id(text)),
            typed("--gid", (options, text) -> options.gid = AttributeText.id(text)),
            typed("--mode", (options, text) -> options.mode = AttributeText.mode(text, 0)),
            typed("--packetlen", (options, text) -> options.packetLength = small(text)),
            chosen("--spartable", List.of(1, 2, 3, 4), (options, tables) -> options.sparingTables = tables),
            typed("--sparspace", (options, text) -> options.sparingSpace = small(text)),
            flag("--vat", options -> options.vat = true),
            flag("--closed", options -> options.closed = true),
            typed("--minblocks", (options, text) -> options.minBlocks = Addresses.parse(text)),
            typed("--startblock", (options, text) -> options.startBlock = Addresses.parse(text)),
            new FormOption(
                    "--duplicate-metadata",
                    List.of("yes", "no"),
                    (options, text) -> options.duplicateMetadata = text.equals("yes")),
            typed("--metadata-blocks", (options, text) -> options.metadataBlocks = Addresses.parse(text)));

    private static FormOption typed(String name, BiConsumer<FormatOptions, String> setter) {
        return new FormOption(name, List.of(), setter);
    }

    private static FormOption identifier(String key) {
        return typed("--" + key, (options, text) -> options.identifiers.put(key, text));
    }

    private static FormOption flag(String name, Consumer<FormatOptions> setter) {
        return new FormOption(name, FLAG, (options, text) -> setter.accept(options));
    }

    private static <T> FormOption chosen(String name, List<T> values, BiConsumer<FormatOptions, T> setter) {
        List<String> words = values.stream()
                .map(value -> value.toString().toLowerCase(Locale.ROOT))
                .toList();
        return new FormOption(name, words, (options, text) -> setter.accept(options, values.get(words.indexOf(text))));
    }

    private static int small(String text) {
        return (int) Math.min(Integer.MAX_VALUE, Addresses.parse(text));
    }

    /** The engine's options for what was entered, by option name. An empty value leaves the default. */
    static FormatOptions read(Map<String, String> values) {
        FormatOptions options = new FormatOptions();
        Stream.concat(BASIC.stream(), ADVANCED.stream()).forEach(option -> {
            String value = values.getOrDefault(option.name, "");
            if (!value.isBlank()) {
                OptionException.parse(option.name, value, text -> {
                    option.setter.accept(options, text);
                    return options;
                });
            }
        });
        return options;
    }

    String id() {
        return "option" + name.substring(1);
    }

    String title() {
        return Messages.text("option." + name.substring(2));
    }
}
