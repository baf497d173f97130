package org.pitland.ui.browser;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javafx.scene.control.Labeled;
import org.pitland.io.ByteRange;
import org.pitland.ops.maintain.LostSectors;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.RowGraphic;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.report.Report;

/**
 * An entry as the table shows it.
 *
 * @param start the first byte of a file's data; -1 if it has none, or if that was not asked for
 * @param facts what the format records besides the usual attributes
 * @param target the target of a symbolic link; empty for any other entry
 * @param lost how many of its bytes lie on sectors that the dump has lost
 */
record FileRow(Entry entry, long start, List<Report.Fact> facts, boolean unsaved, String target, long lost) {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneId.systemDefault());

    private static final Map<String, String> ICONS = Map.of(
            "txt md log ini cfg inf xml json html nfo", "mdi2f-file-document-outline",
            "png jpg jpeg gif bmp tif tiff webp", "mdi2f-file-image-outline",
            "m2ts vob mp4 mkv avi mpg mov", "mdi2f-file-video-outline",
            "mp3 wav flac ogg aob", "mdi2f-file-music-outline",
            "zip gz xz 7z cab wim tar", "mdi2z-zip-box-outline",
            "exe dll efi sys", "mdi2f-file-cog-outline");

    /** Reads a row. If the entry's details are unreadable, the row is made without them. */
    static FileRow of(DocumentSnapshot snapshot, Entry entry, boolean withStart) {
        try {
            List<ByteRange> data = withStart && entry.kind() == EntryKind.FILE
                    ? snapshot.volume().dataRanges(entry)
                    : List.of();
            return new FileRow(
                    entry,
                    data.isEmpty() ? -1 : data.get(0).start(),
                    entry.path().isRoot() ? List.of() : snapshot.volume().nativeFactsOf(entry),
                    snapshot.isUnsaved(entry),
                    entry.kind() == EntryKind.SYMBOLIC_LINK ? snapshot.volume().linkTarget(entry) : "",
                    snapshot.hasLostSectors() ? LostSectors.bytesLost(snapshot.document(), entry) : 0);
        } catch (IOException damage) {
            return new FileRow(entry, -1, List.of(), false, "", 0);
        }
    }

    static String timeText(Instant time) {
        return TIME.format(time);
    }

    EntryPath path() {
        return entry.path();
    }

    String folderText() {
        return path().parent().toString();
    }

    String kindText() {
        return entry.kind() == EntryKind.FILE && entry.links() > 1
                ? text("file.linked", entry.links())
                : Messages.of("kind", entry.kind());
    }

    String fact(String key) {
        return facts.stream()
                .filter(fact -> fact.key().equals(key))
                .map(fact -> fact.value().toString())
                .findFirst()
                .orElse("");
    }

    String modifiedText() {
        Instant time = entry.attributes().modified();
        // A format that records no time reports the epoch.
        return entry.kind() == EntryKind.DAMAGED || time.equals(Instant.EPOCH) ? "" : timeText(time);
    }

    String modeText() {
        return entry.kind() == EntryKind.DAMAGED ? "" : entry.attributes().modeText();
    }

    void showIn(Labeled cell, boolean sourceChanged) {
        String icon = switch (entry.kind()) {
            case FOLDER -> "mdi2f-folder";
            case SYMBOLIC_LINK -> "mdi2l-link-variant";
            case SPECIAL -> "mdi2c-cog-outline";
            case DAMAGED -> "mdi2a-alert-circle";
            case FILE -> lost > 0 ? "mdi2f-file-alert" : fileIcon();
        };
        String tone = switch (entry.kind()) {
            case FOLDER -> "folder";
            case SYMBOLIC_LINK -> "accent";
            case DAMAGED -> "danger";
            case FILE, SPECIAL -> lost > 0 ? "danger" : "muted";
        };
        String detail =
                lost > 0 ? text("file.lost", Sizes.rounded(lost)) : target.isEmpty() ? "" : text("file.target", target);
        RowGraphic.show(cell, icon, tone, entry.name(), detail)
                .mark(
                        sourceChanged ? text("file.source-changed") : unsaved ? text("file.unsaved") : "",
                        entry.attributes().hidden());
    }

    private String fileIcon() {
        String extension =
                entry.name().substring(entry.name().lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        return ICONS.entrySet().stream()
                .filter(kind -> (" " + kind.getKey() + " ").contains(" " + extension + " "))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("mdi2f-file-outline");
    }
}
