package org.pitland.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.ops.maintain.Check;
import org.pitland.ops.maintain.Recovery;
import org.pitland.testing.Dumps;
import org.pitland.testing.Peers;
import org.pitland.testing.Trees;

/**
 * Jazzer's target for containers and for what only dumps have. An input's first byte chooses a sound file, and each four
 * further bytes change one byte among those that its parser reads.
 */
public final class DumpFuzzer {
    /** A file, the part of it that is changed, and the file that is then opened. */
    private record Sample(Path file, Bytes bytes, ByteRange parsed, Path opened) {}

    private static final List<Sample> SAMPLES = new ArrayList<>();

    private DumpFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (SAMPLES.isEmpty()) {
            makeSamples(Files.createTempDirectory(Files.createDirectories(Path.of("target", "fuzz")), "dumps"));
        }
        ByteBuffer changes = ByteBuffer.wrap(input);
        Sample sample = SAMPLES.get(changes.hasRemaining() ? (changes.get() & 0xFF) % SAMPLES.size() : 0);
        byte[] bytes = sample.bytes.toArray();
        while (changes.remaining() >= Integer.BYTES) {
            int change = changes.getInt();
            bytes[(int) (sample.parsed.start() + (change >>> Byte.SIZE) % sample.parsed.length())] = (byte) change;
        }
        Files.write(sample.file, bytes);
        try (Document document = Document.openAnyway(sample.opened, OpenOptions.READ, Clock.systemUTC())) {
            Specimen.attempt(() -> Specimen.readFiles(document.volume()));
            Specimen.attempt(() -> Check.findings(document, Progress.NONE));
            Specimen.attempt(() -> Recovery.search(document, Progress.NONE));
        } catch (IOException refused) {
            assertThat(refused.getMessage()).isNotBlank();
        } finally {
            Files.write(sample.file, sample.bytes.toArray());
        }
    }

    private static void makeSamples(Path folder) throws IOException {
        Path tree = Trees.text(folder.resolve("tree/d/text"), "text\n".repeat(20_000))
                .getParent()
                .getParent();
        Path plain = folder.resolve("plain.iso");
        Peers.program(
                "xorriso",
                "-outdev",
                plain,
                "-padding",
                0,
                "-joliet",
                "on",
                "-map",
                tree,
                "/",
                "-set_filter_r",
                "--zisofs",
                "/",
                "--");
        byte[] iso = Files.readAllBytes(plain);
        String text = new String(iso, StandardCharsets.ISO_8859_1);
        byte[] raw = Dumps.raw(iso, 2, 0);
        Files.write(folder.resolve("disc.bin"), raw);
        String cue = """
            FILE disc.bin BINARY
            TRACK 01 MODE2/2352
            INDEX 01 00:00:00
            REM SESSION 02
            TRACK 02 MODE2/2336
            PREGAP 00:02:00
            INDEX 00 00:00:60
            INDEX 01 00:00:61
            POSTGAP 00:01:00
            FILE "plain.iso" BINARY
            TRACK 03 MODE1/2048
            INDEX 01 00:00:00
            """;
        add(folder.resolve("disc.cue"), cue.getBytes(StandardCharsets.US_ASCII), 0, cue.length());
        add(folder.resolve("a.nrg"), Dumps.nrgAtOnce(raw, Dumps.RAW, 6), -92, 92);
        add(folder.resolve("b.nrg"), Dumps.nrgAfterAudio(iso), -64, 64);
        add(folder.resolve("header.cso"), Dumps.cso(iso, 2048, 0), 4, 20);
        add(folder.resolve("blocks.cso"), Dumps.cso(iso, 2048, 1), 24, 2000);
        add(folder.resolve("disc.gz"), Dumps.packed("gzip", plain), 3, 300);
        add(folder.resolve("disc.xz"), Dumps.packed("xz", plain), 6, 300);
        add(folder.resolve("zisofs.iso"), iso, text.indexOf("7\u00e4S\u0096"), 80);
        add(folder.resolve("entry.iso"), iso, text.indexOf("ZF\u0010"), 16);
        add(folder.resolve("session.iso"), iso, 16 * 2048 + 80, 110);
        add(folder.resolve("form2.bin"), raw, text.indexOf("ZF\u0010") / 2048 * Dumps.RAW, 400);
        byte[] wiped = iso.clone();
        Arrays.fill(wiped, 0, 50 * 2048, (byte) 0);
        add(folder.resolve("wiped.iso"), wiped, text.indexOf("ZF\u0010") / 2048 * 2048, 400);
        byte[] map = Dumps.map(iso.length, 50 * 2048, 4096).getBytes(StandardCharsets.US_ASCII);
        SAMPLES.add(new Sample(
                folder.resolve("mapped.iso.map"),
                Bytes.of(map),
                new ByteRange(0, map.length),
                Files.write(folder.resolve("mapped.iso"), iso)));
    }

    /** A negative start counts from the end. */
    private static void add(Path file, byte[] bytes, int start, int length) {
        SAMPLES.add(new Sample(
                file,
                Bytes.of(bytes),
                new ByteRange(Math.floorMod(start, bytes.length), length).intersect(new ByteRange(0, bytes.length)),
                file));
    }
}
