package org.pitland.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.io.UnreadableException;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.report.Report;

/** An entry as {@code ls} and {@code attr} describe it. */
final class EntryFacts {
    private EntryFacts() {}

    /** The target is left out unless it is a link's and can be read. */
    static List<Report.Fact> of(Volume volume, Entry entry) throws IOException {
        Attributes attributes = entry.attributes();
        List<Report.Fact> facts = new ArrayList<>(List.of(
                new Report.Fact("path", entry.path().toString()),
                new Report.Fact("name", entry.name()),
                new Report.Fact("type", typeOf(entry)),
                new Report.Fact("size", entry.size()),
                new Report.Fact(
                        "mode",
                        Integer.toOctalString(010000 | attributes.mode()).substring(1)),
                new Report.Fact("uid", idOf(attributes.uid())),
                new Report.Fact("gid", idOf(attributes.gid())),
                new Report.Fact("mtime", attributes.modified().toString()),
                new Report.Fact("atime", attributes.accessed().toString()),
                new Report.Fact("links", (long) entry.links()),
                new Report.Fact("hidden", attributes.hidden())));
        targetOf(volume, entry).ifPresent(target -> facts.add(new Report.Fact("target", target)));
        facts.addAll(volume.nativeFactsOf(entry));
        return facts;
    }

    static long idOf(long id) {
        return id == Attributes.NO_ID ? -1 : id;
    }

    private static String typeOf(Entry entry) {
        return switch (entry.kind()) {
            case FOLDER -> "directory";
            case FILE -> "file";
            case SYMBOLIC_LINK -> "symlink";
            case SPECIAL -> "special";
            case DAMAGED -> "damaged";
        };
    }

    static Optional<String> targetOf(Volume volume, Entry entry) throws IOException {
        try {
            return entry.kind() == EntryKind.SYMBOLIC_LINK ? Optional.of(volume.linkTarget(entry)) : Optional.empty();
        } catch (UnreadableException reportedAsFinding) {
            return Optional.empty();
        }
    }
}
