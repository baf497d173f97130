package org.pitland.cbm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.CvtFile;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.DosFile;
import org.pitland.document.Document;
import org.pitland.io.BlockDevice;
import org.pitland.io.Content;
import org.pitland.io.FileDevice;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Progress;
import org.pitland.io.Transfer;
import org.pitland.layout.Bytes;
import org.pitland.ops.maintain.Check;
import org.pitland.overlay.Overlay;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/** Commodore images for tests, and the means to damage them. */
public final class Disks {
    /** Every shape that can be formatted, as options of {@code format}. */
    static final List<String> KINDS = List.of(
            "--commodore=d64",
            "--commodore=d64 --tracks=40",
            "--commodore=d64 --bam=dolphindos",
            "--commodore=d64 --tracks=42 --error-bytes",
            "--commodore=d40",
            "--commodore=d71",
            "--commodore=d80",
            "--commodore=d81",
            "--commodore=d82",
            "--commodore=d1m",
            "--commodore=d2m --partitions=1581",
            "--commodore=d2m --partitions=1571",
            "--commodore=d4m --partitions=1541",
            "--commodore=dnp --tracks=3");

    static final Attributes PLAIN = Attributes.of(0644, Instant.parse("2020-02-02T02:02:00Z"));

    private Disks() {}

    static Path empty(Path folder, String options) throws IOException {
        Path image = Files.createTempDirectory(folder, "disk").resolve("test.img");
        Pitland.run("format", Pitland.options(options), image);
        return image;
    }

    static boolean hasFolders(String options) {
        return options.matches(".*(d81|dnp|d1m|1581).*");
    }

    /** A disk with a file of each form, two blocks of directory, and folders where it can have them. */
    public static Path sound(Path folder, String options) throws IOException {
        Path image = empty(folder, options);
        edit(image, editor -> {
            add(editor, "a.prg", 1000);
            add(editor, "b.seq", 1500);
            add(editor, "r.rel50", 3000);
            editor.createFile(EntryPath.parse("Solid.cvt"), Content.of(geos("Solid", List.of(600), false)), PLAIN);
            editor.createFile(
                    EntryPath.parse("Index.cvt"), Content.of(geos("Index", List.of(300, -1, 700), true)), PLAIN);
            for (int i = 0; i < 5; i++) {
                add(editor, "small" + i + ".usr", 10 + i);
            }
            if (hasFolders(options)) {
                editor.createFolder(EntryPath.parse("d"), PLAIN);
                add(editor, "d/c.prg", 800);
                editor.createFolder(EntryPath.parse("d/e"), PLAIN);
                add(editor, "d/e/f.seq", 300);
            }
        });
        return image;
    }

    static void add(VolumeEditor editor, String path, int size) throws IOException {
        editor.createFile(EntryPath.parse(path), Content.of(Trees.noise(size, size)), PLAIN);
    }

    static void edit(Path image, Document.Edit edit) throws IOException {
        try (Document document = Pitland.open(image)) {
            document.edit("Edit", edit);
            document.save(Progress.NONE);
        }
    }

    /** A CVT file whose records have these lengths; -1 is a record that is not in use. */
    static byte[] geos(String name, List<Integer> lengths, boolean vlir) {
        Bytes entry = Bytes.zeroed(DosEntry.LAYOUT.size());
        DosEntry.initialize(entry, DosType.USR, BlockLink.NONE, 0);
        DosEntry.NAME.set(entry, name);
        DosEntry.RECORD.set(entry, vlir ? DosEntry.VLIR : 0);
        DosEntry.GEOS_TYPE.set(entry, 7);
        DosEntry.TIME.set(entry, PLAIN.modified());
        List<Optional<List<Bytes>>> records = lengths.stream()
                .map(length -> Optional.of(length)
                        .filter(used -> used >= 0)
                        .map(used -> CvtFile.piecesOf(Bytes.of(Trees.noise(used, used)))))
                .toList();
        return Bytes.joining(new CvtFile(entry, ChainBlock.DATA.in(Geos.blankInfo(entry)), records).byteParts())
                .array();
    }

    /** Changes an image's blocks, heeding no rule. */
    interface Harm {
        void to(CbmImage image) throws IOException;
    }

    static void harm(Path image, Harm harm) throws IOException {
        try (FileDevice file = FileDevice.openForWriting(image)) {
            Overlay overlay = new Overlay(file);
            CbmImage opened = CbmImage.open(overlay).orElseThrow();
            harm.to(opened);
            opened.sectors().flush();
            new Transfer(Progress.NONE, "", overlay.size()).copy(overlay, file, overlay.changedRanges(overlay.whole()));
        }
    }

    static DosFile file(CbmImage image, String path) throws IOException {
        return (DosFile) image.find(EntryPath.parse(path)).orElseThrow();
    }

    static List<Finding> findings(Path image) throws IOException {
        try (Document document = Pitland.open(image)) {
            return Check.findings(document, Progress.NONE);
        }
    }

    /** The links of a file's data, in order. */
    static List<String> links(Path image, String path) throws IOException {
        DosFile file = file(CbmImage.open(new Overlay(inMemory(image))).orElseThrow(), path);
        return file.chain(DosFile.Role.DATA).blocks().stream()
                .map(file.disk()::nameOf)
                .toList();
    }

    static BlockDevice inMemory(Path image) throws IOException {
        MemoryDevice device = new MemoryDevice(0);
        device.write(0, Files.readAllBytes(image));
        return device;
    }
}
