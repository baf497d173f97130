package org.pitland.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.host.HostSystem;
import org.pitland.io.ByteRange;
import org.pitland.io.RefusedException;
import org.pitland.io.UnreadableException;
import org.pitland.text.OptionException;
import org.pitland.text.Text;
import org.pitland.volume.Lookup;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.report.NativeListing;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "List the files in a folder.",
        footer = {
            "  pitland ls disc.iso                 # the top folder",
            "  pitland ls -l stick.img photos      # with sizes and times",
            "  pitland ls -R --tree efi linux.iso  # everything in the EFI boot image"
        })
final class ListCommand extends ImageCommand {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

    /** Takes the entries in turn. */
    private interface Printer {
        void print(Entry entry) throws IOException;
    }

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "PATH",
            description = "A folder or file in the image. Default: the top folder.")
    String path = "/";

    @Option(names = "-l", description = "Also show the permissions, number of links, owner, group, size and time.")
    boolean detailed;

    @Option(
            names = {"-R", "--recursive"},
            description = "List the subfolders too, with full paths.")
    boolean recursive;

    @Option(
            names = {"-a", "--all"},
            hidden = true)
    boolean ignoredAll;

    @Option(names = "--streams", description = "Also list each file's named streams, as NAME:STREAM.")
    boolean streams;

    @Option(names = "--native", description = "List a Commodore disk as its drive does, with blocks, types and flags.")
    boolean nativeListing;

    @Mixin
    final Json json = new Json();

    private int status = Cli.OK;
    private boolean shareable;
    private long lastSecond;
    private String lastTime = "";
    private @Nullable Attributes lastOwner;
    private int lastLinks;
    private String lastColumns = "";
    private EntryPath lastFolder = EntryPath.ROOT;
    private String lastFolderText = "";

    @Override
    int run(Document document, Terminal terminal) throws IOException {
        Volume volume = document.volume();
        shareable = document.bytes().isThreadSafe() && Runtime.getRuntime().availableProcessors() > 1;
        Entry start = start(volume);
        if (nativeListing) {
            OptionException.check(!json.wanted, "--native", "cannot go with --json");
            listNatively(volume, Lookup.folder(volume, start.path()), terminal);
            return status;
        }
        if (!json.wanted) {
            ZoneId zone = ZoneId.systemDefault();
            list(volume, start, terminal, entry -> {
                String name = recursive ? pathOf(entry) : entry.name();
                if (detailed) {
                    StringBuilder line = detail(entry, zone).append(name);
                    if (entry.kind() == EntryKind.SYMBOLIC_LINK) {
                        EntryFacts.targetOf(volume, entry)
                                .ifPresent(target -> line.append(" -> ").append(target));
                    }
                    terminal.line(line.toString());
                } else {
                    terminal.line(name);
                }
                for (Entry stream : streamsOf(volume, entry)) {
                    terminal.line((detailed ? detail(stream, zone).toString() : "") + name + ":" + stream.name());
                }
            });
            return status;
        }
        Json.print(terminal, out -> {
            out.writeStartArray();
            list(volume, start, terminal, entry -> write(out, volume, entry));
            out.writeEndArray();
        });
        return status;
    }

    private void listNatively(Volume volume, Entry start, Terminal terminal) throws IOException {
        NativeListing listing = volume.nativeListing()
                .orElseThrow(() -> new RefusedException("this format has no listing of its own; a Commodore disk has"));
        for (String line : listing.linesOf(start)) {
            terminal.line(line);
        }
        list(volume, start, terminal, entry -> {
            if (recursive && entry.isFolder()) {
                terminal.line("");
                terminal.line(entry.path() + ":");
                for (String line : listing.linesOf(entry)) {
                    terminal.line(line);
                }
            }
        });
    }

    /** As with ls(1), a link to a folder lists the folder, unless the link's own details are asked for. */
    private Entry start(Volume volume) throws IOException {
        Entry entry = Lookup.entry(volume, pathInImage(path));
        if (entry.kind() != EntryKind.SYMBOLIC_LINK
                || (detailed && !HostSystem.CURRENT.withSlashes(path).endsWith("/"))) {
            return entry;
        }
        try {
            return Lookup.folder(volume, entry.path());
        } catch (FileSystemException leadsToNoFolder) {
            return entry;
        }
    }

    private List<Entry> streamsOf(Volume volume, Entry entry) throws IOException {
        return streams && entry.kind() != EntryKind.DAMAGED ? volume.streams(entry) : List.of();
    }

    private void list(Volume volume, Entry start, Terminal terminal, Printer printer) throws IOException {
        if (!start.isFolder()) {
            printer.print(start);
            return;
        }
        TreeWalk.Failures report = (folder, cause) -> {
            terminal.error(folder.path() + ": " + Text.of(cause));
            status = Cli.FAILURE;
        };
        TreeWalk.Visitor visitor = entry -> {
            printer.print(entry);
            return recursive;
        };
        if (recursive && shareable) {
            TreeWalk.belowInParallel(volume, start, report, visitor);
        } else {
            TreeWalk.below(volume, start, report, visitor);
        }
    }

    private void write(JsonGenerator out, Volume volume, Entry entry) throws IOException {
        out.writeStartObject();
        Json.writeFacts(out, EntryFacts.of(volume, entry));
        if (entry.kind() == EntryKind.FILE) {
            writeExtents(out, volume, entry);
        }
        if (streams) {
            out.writeArrayFieldStart("streams");
            for (Entry stream : streamsOf(volume, entry)) {
                Json.writeObject(
                        out, List.of(new Report.Fact("name", stream.name()), new Report.Fact("size", stream.size())));
            }
            out.writeEndArray();
        }
        out.writeEndObject();
    }

    /** A file whose extents cannot be read is listed without them. */
    private static void writeExtents(JsonGenerator out, Volume volume, Entry file) throws IOException {
        List<ByteRange> ranges;
        try {
            ranges = volume.dataRanges(file);
        } catch (UnreadableException damaged) {
            return;
        }
        out.writeArrayFieldStart("extents");
        for (ByteRange range : ranges) {
            out.writeStartObject();
            out.writeNumberField("offset", range.start());
            out.writeNumberField("length", range.length());
            out.writeEndObject();
        }
        out.writeEndArray();
    }

    /** Formatting a time is slow, and neighbouring entries often have the same second, so the last result is kept. */
    private String timeOf(Instant time, ZoneId zone) {
        if (lastTime.isEmpty() || time.getEpochSecond() != lastSecond) {
            lastSecond = time.getEpochSecond();
            lastTime = TIME.format(LocalDateTime.ofInstant(time, zone));
        }
        return lastTime;
    }

    private String pathOf(Entry entry) {
        EntryPath folder = entry.path().parent();
        if (!folder.equals(lastFolder)) {
            lastFolder = folder;
            lastFolderText = folder.isRoot() ? "" : String.join("/", folder.names()) + "/";
        }
        return lastFolderText.concat(entry.name());
    }

    /** The mode, links and owner, which are mostly those of the entry before. */
    private String columnsOf(Attributes attributes, int links) {
        if (lastOwner == null
                || lastOwner.mode() != attributes.mode()
                || lastOwner.uid() != attributes.uid()
                || lastOwner.gid() != attributes.gid()
                || lastLinks != links) {
            lastOwner = attributes;
            lastLinks = links;
            lastColumns = attributes.modeText()
                    + Columns.right(links, 4)
                    + Columns.right(EntryFacts.idOf(attributes.uid()), 6)
                    + Columns.right(EntryFacts.idOf(attributes.gid()), 6);
        }
        return lastColumns;
    }

    private StringBuilder detail(Entry entry, ZoneId zone) {
        Attributes attributes = entry.attributes();
        char type = switch (entry.kind()) {
            case FOLDER -> 'd';
            case FILE -> '-';
            case SYMBOLIC_LINK -> 'l';
            case SPECIAL -> 's';
            case DAMAGED -> '?';
        };
        return new StringBuilder(128)
                .append(type)
                .append(columnsOf(attributes, entry.links()))
                .append(Columns.right(entry.size(), 12))
                .append(' ')
                .append(timeOf(attributes.modified(), zone))
                .append(' ');
    }
}
