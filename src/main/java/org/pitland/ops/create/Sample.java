package org.pitland.ops.create;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Clock;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;

/** A small volume to try the editor on. The engine makes it, as it would any other. */
public final class Sample {
    /** A file that lies in several extents. */
    public static final EntryPath FRAGMENTED = EntryPath.parse("Recordings/fragmented.bin");

    private static final int BLOCK_SIZE = 2048;
    private static final int BLOCKS = 4096;
    private static final int PIECE_BLOCKS = 24;
    private static final int PIECES = 5;

    private Sample() {}

    public static Document create(Clock clock) throws IOException {
        FormatSettings settings = FormatSettings.NONE
                .with(CommonOptions.LABEL, "Pitland sample")
                .with(CommonOptions.BLOCK_SIZE, (long) BLOCK_SIZE)
                .with(CommonOptions.BLOCKS, (long) BLOCKS);
        Document document = NewImage.empty(settings, null, clock).build(Progress.NONE);
        Attributes file = Attributes.of(0644, clock.instant());
        document.edit("Files", editor -> addFiles(editor, file));
        addFragmentedFile(document, file);
        document.forgetHistory();
        return document;
    }

    private static void addFiles(VolumeEditor editor, Attributes file) throws IOException {
        for (String folder : List.of("Documents", "Documents/Letters", "Empty", "Pictures", "Recordings", "Unicode")) {
            editor.createFolder(EntryPath.parse(folder), file.withMode(0755));
        }
        editor.createFile(EntryPath.parse("README.txt"), text("""
            This is a UDF 2.01 volume that exists only in memory until you save it.

            Select a file to see its entry, its bytes and its blocks.
            Recordings/fragmented.bin lies in several extents.
            Drop files on the window to add them.
            """, 1), file);
        editor.createFile(
                EntryPath.parse("Documents/report.txt"), text("A file too long to fit within its entry.\n", 400), file);
        editor.createFile(
                EntryPath.parse("Documents/Letters/note.txt"),
                text("Short files are embedded in their entry.\n", 1),
                file);
        editor.createFile(EntryPath.parse("Pictures/gradient.bmp"), gradient(), file);
        for (String name : List.of("résumé.txt", "Привет.txt", "Ελληνικά.txt", "日本語.txt")) {
            editor.createFile(EntryPath.parse("Unicode/" + name), text(name + "\n", 1), file);
        }
        editor.createSymbolicLink(EntryPath.parse("latest-report"), "Documents/report.txt", file.withMode(0777));
        editor.createHardLink(
                EntryPath.parse("Documents/note-again.txt"), EntryPath.parse("Documents/Letters/note.txt"));
    }

    /** Fills the volume, opens gaps in it, and adds a file that fits only across them. */
    private static void addFragmentedFile(Document document, Attributes file) throws IOException {
        Content piece = new Slice(Fill.ONES, new ByteRange(0, (long) PIECE_BLOCKS * BLOCK_SIZE));
        EntryPath filler = EntryPath.parse("filler");
        document.edit("Takes", editor -> {
            for (int i = 1; i <= PIECES; i++) {
                editor.createFile(EntryPath.parse("gap" + i), piece, file);
                editor.createFile(
                        EntryPath.parse("Recordings/take-" + i + ".raw"), text("Take " + i + ". ", 4000), file);
            }
        });
        long rest = document.volume().summary().free() - BLOCK_SIZE;
        document.edit("Fragments", editor -> {
            editor.createFile(filler, new Slice(Fill.ZEROS, new ByteRange(0, rest)), file);
            for (int i = 1; i <= PIECES; i++) {
                editor.delete(EntryPath.parse("gap" + i));
            }
            editor.createFile(FRAGMENTED, text("fragment", PIECES * PIECE_BLOCKS * BLOCK_SIZE / 8), file);
            editor.delete(filler);
        });
    }

    private static Content text(String text, int times) {
        return Content.of(text.repeat(times).getBytes(UTF_8));
    }

    /** A 24-bit Windows bitmap. */
    private static Content gradient() {
        int side = 128;
        int header = 54;
        ByteBuffer picture = ByteBuffer.allocate(header + side * side * 3).order(ByteOrder.LITTLE_ENDIAN);
        picture.put("BM".getBytes(US_ASCII))
                .putInt(picture.capacity())
                .putInt(0)
                .putInt(header);
        picture.putInt(40)
                .putInt(side)
                .putInt(side)
                .putShort((short) 1)
                .putShort((short) 24)
                .position(header);
        for (int pixel = 0; pixel < side * side; pixel++) {
            picture.put((byte) (255 - pixel / side))
                    .put((byte) (2 * (pixel % side)))
                    .put((byte) (2 * (pixel / side)));
        }
        return Content.of(picture.array());
    }
}
