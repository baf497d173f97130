package org.pitland.ops.transfer;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.host.HostNames;
import org.pitland.text.Text;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;

/** A folder of the host that an extraction is filling, with the names that have been given in it. */
final class TargetFolder {
    final Path path;

    /** Only in a folder that existed can something be in the way. */
    final boolean existed;

    private final HostNames names;

    /** By their folded form. Names that fold differently are different files on every system. */
    private final Map<String, List<String>> given = new HashMap<>();

    private @Nullable Map<String, List<String>> present;

    TargetFolder(Path path, boolean existed, HostNames names) {
        this.path = path;
        this.existed = existed;
        this.names = names;
    }

    /** A name for an entry that the host does not confuse with that of another entry, from this extraction or an earlier one. */
    String nameFor(Entry entry, Volume volume) throws IOException {
        String plain = names.map(entry.name());
        // Nearly every name is unlike all others.
        if (!existed && given.putIfAbsent(Text.folded(plain), List.of(plain)) == null) {
            return plain;
        }
        List<String> others = new ArrayList<>();
        for (String spelling : existed ? presentLike(entry.name()) : List.<String>of()) {
            if (!spelling.equals(entry.name())
                    && volume.find(entry.path().parent().child(spelling)).isPresent()) {
                others.add(spelling);
            }
        }
        String name = names.mapToFree(
                entry.name(),
                mapped ->
                        isAmong(mapped, others) || isAmong(mapped, given.getOrDefault(Text.folded(mapped), List.of())));
        given.merge(
                Text.folded(name),
                List.of(name),
                (old, one) -> Stream.concat(old.stream(), one.stream()).toList());
        return name;
    }

    private boolean isAmong(String name, List<String> others) {
        return !others.isEmpty()
                && others.stream()
                        .anyMatch(other -> other.equals(name)
                                || (Text.folded(other).equals(Text.folded(name)) && names.confuses(other, name)));
    }

    private List<String> presentLike(String name) throws IOException {
        if (present == null) {
            try (Stream<Path> files = Files.list(path)) {
                present = files.map(file -> String.valueOf(file.getFileName()))
                        .collect(Collectors.groupingBy(Text::folded));
            } catch (AccessDeniedException onlyWritable) {
                present = Map.of();
            }
        }
        return present.getOrDefault(Text.folded(name), List.of());
    }
}
