package org.pitland.ui;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.image.Image;
import org.junit.jupiter.api.Test;
import org.pitland.testing.Surgery;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.WindowSettings;

/** Takes the pictures of docs/window.md. It is run by hand, through docs/dev/make-pictures. */
class Tour extends WindowTest {
    private static final int WIDTH = Integer.getInteger("pitland.width", 1280);
    private static final int HEIGHT = Integer.getInteger("pitland.height", 760);

    @Test
    void takesThePictures() throws IOException {
        run(() -> {
            shell.dispose();
            WindowSettings settings = new WindowSettings(settingsFile());
            Map.of("window.width", WIDTH, "window.height", HEIGHT, "window.x", 0, "window.y", 0)
                    .forEach(settings::put);
            settings.save();
        });
        start();
        menu(Command.NEW);
        choose("#purpose", "Rewritable Blu-ray");
        click("#advanced");
        awaitWords("#layout-preview", "UDF 2.50");
        take("new-image", ".dialog-pane");
        answer("Cancel");
        awaitNoDialog();

        openSample();
        openFolder("Recordings");
        selectFile("fragmented.bin");
        awaitWords("#card", "Extents");
        take("files", "#images");
        menu(Command.SHOW_STRUCTURE);
        click("#fields", "Permissions");
        take("window", "#images");

        menu(Command.SHOW_FILES);
        choices.add(Files.writeString(folder.resolve("interview.txt"), "Recorded on the second day.\n".repeat(2000)));
        menu(Command.ADD_FILES);
        awaitWords("#files", "interview.txt");
        menu(Command.SHOW_CHANGES);
        take("changes", "#images");

        menu(Command.DARK);
        selectFile("fragmented.bin");
        menu(Command.LOW_LEVEL);
        menu(Command.SHOW_BITMAP);
        awaitWords("#bit-rows", "fragmented.bin");
        click("#flip-6");
        awaitWords("#bit-rows", "6 = 1");
        take("bitmap", "#images");

        menu(Command.DARK);
        Path damaged = sampleFile("damaged.iso");
        Surgery surgery = new Surgery(damaged);
        surgery.changeEntry("Documents/report.txt", (entry, bytes) -> entry.linkCount.set(bytes, 3));
        surgery.setExtents(
                "Recordings/take-2.raw",
                AllocationDescriptor.SHORT,
                32_000,
                surgery.firstExtent("Recordings/take-1.raw"));
        open(damaged);
        menu(Command.CHECK);
        click("#findings", "Error");
        take("findings", "#images");
    }

    private void take(String name, String selector) throws IOException {
        jumpTo(new Point2D(WIDTH / 2.0, 4));
        awaitRest();
        Image picture = get(() -> node(selector, Node.class).getScene().snapshot(null));
        Path pictures = Files.createDirectories(Path.of(System.getProperty("pitland.pictures", "target/pictures")));
        Files.write(pictures.resolve(name + ".png"), png(picture));
    }

    /** JavaFX writes no pictures, and the module that does is not otherwise needed. */
    private static byte[] png(Image picture) throws IOException {
        int width = (int) picture.getWidth();
        int height = (int) picture.getHeight();
        ByteArrayOutputStream pixels = new ByteArrayOutputStream();
        try (OutputStream rows = new BufferedOutputStream(new DeflaterOutputStream(pixels))) {
            for (int y = 0; y < height; y++) {
                rows.write(0);
                for (int x = 0; x < width; x++) {
                    rows.write(
                            ByteBuffer.allocate(4)
                                    .putInt(picture.getPixelReader().getArgb(x, y))
                                    .array(),
                            1,
                            3);
                }
            }
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(HexFormat.of().parseHex("89504e470d0a1a0a"));
        file.writeBytes(chunk(
                "IHDR",
                ByteBuffer.allocate(13)
                        .putInt(width)
                        .putInt(height)
                        .put((byte) 8)
                        .put((byte) 2)
                        .array()));
        file.writeBytes(chunk("IDAT", pixels.toByteArray()));
        file.writeBytes(chunk("IEND", new byte[0]));
        return file.toByteArray();
    }

    private static byte[] chunk(String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(data.length + 12)
                .putInt(data.length)
                .put(type.getBytes(US_ASCII))
                .put(data);
        CRC32 crc = new CRC32();
        crc.update(chunk.array(), 4, data.length + 4);
        return chunk.putInt((int) crc.getValue()).array();
    }
}
