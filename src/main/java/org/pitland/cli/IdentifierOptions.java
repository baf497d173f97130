package org.pitland.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that name a volume, which {@code format}, {@code create} and {@code label} share. */
final class IdentifierOptions {
    @Mixin
    final Encoding encoding = new Encoding();

    @Option(
            names = {"-u", "--uuid"},
            order = 20,
            paramLabel = "HEX",
            description = "16 hexadecimal digits, or 'random'.")
    @Nullable
    String uuid;

    @Option(
            names = "--lvid",
            order = 21,
            paramLabel = "TEXT",
            description = "The logical volume identifier, which systems show.")
    @Nullable
    String lvid;

    @Option(names = "--vid", order = 22, paramLabel = "TEXT", description = "The volume identifier.")
    @Nullable
    String vid;

    @Option(
            names = "--vsid",
            order = 23,
            paramLabel = "TEXT",
            description = "The volume set identifier, after the UUID.")
    @Nullable
    String vsid;

    @Option(names = "--fsid", order = 24, paramLabel = "TEXT", description = "The file set identifier.")
    @Nullable
    String fsid;

    @Option(names = "--fullvsid", order = 25, paramLabel = "TEXT", description = "The whole volume set identifier.")
    @Nullable
    String fullvsid;

    @Option(names = "--owner", order = 26, paramLabel = "TEXT", description = "Who made the volume.")
    @Nullable
    String owner;

    @Option(names = "--organization", order = 27, paramLabel = "TEXT", description = "Their organization.")
    @Nullable
    String organization;

    @Option(names = "--contact", order = 28, paramLabel = "TEXT", description = "How to reach them.")
    @Nullable
    String contact;

    /** The identifiers that were given, by their keys. */
    Map<String, @Nullable String> given(@Nullable String label) {
        Map<String, @Nullable String> names = new TreeMap<>();
        names.put("label", label);
        names.put("lvid", lvid);
        names.put("vid", vid);
        names.put("uuid", uuid);
        names.put("vsid", vsid);
        names.put("fsid", fsid);
        names.put("fullvsid", fullvsid);
        names.put("owner", owner);
        names.put("organization", organization);
        names.put("contact", contact);
        names.values().removeIf(Objects::isNull);
        return names;
    }

    Map<String, String> decoded(@Nullable String label, Instant now) throws IOException {
        Map<String, String> names = new TreeMap<>();
        for (Map.Entry<String, @Nullable String> name : given(label).entrySet()) {
            String key = name.getKey();
            String value = requireNonNull(name.getValue());
            if (key.equals("uuid")) {
                names.put(key, value);
            } else {
                names.put(key, encoding.decode(value, "--" + key));
            }
        }
        return names;
    }
}
