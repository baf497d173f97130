package org.pitland.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;

/** Has other programs confirm that an image holds every file, boot entry and partition that its model does. */
public final class InstallerJudge {
    private static final int SECTOR = 2048;
    private static final Pattern PARTITION =
            Pattern.compile("(?m)^(MBR partition|GPT start and size|APM start and size) *: +(\\d+) .*?(\\d+) +(\\d+)$");

    private final Installer model;

    /** The partitions that held the EFI image when the image was mastered, and those that held the volume. */
    private final Set<String> efiPartitions = new TreeSet<>();

    private final Set<String> volumePartitions = new TreeSet<>();
    private final boolean endedWithGpt;
    private final boolean hadSoundGpt;
    private byte[] bytes;
    private String report;

    public InstallerJudge(Installer model) throws IOException {
        this.model = model;
        read();
        partitions().forEach((name, range) -> {
            if (holdsEfi(range)) {
                efiPartitions.add(name);
            } else if (range.start() % SECTOR == 0
                    && range.start() <= 16 * SECTOR
                    && range.length() > 2_000_000
                    && model.layout != Installer.Layout.FILLERS
                    && !name.startsWith("APM")) {
                volumePartitions.add(name);
            }
        });
        assertThat(efiPartitions.isEmpty()).isEqualTo(!model.layout.isHybrid());
        endedWithGpt = endsWithGpt();
        hadSoundGpt = !report.contains("problems");
    }

    private void read() throws IOException {
        bytes = Files.readAllBytes(model.image);
        report = Peers.program(
                        "xorriso", "-indev", model.image, "-report_el_torito", "plain", "-report_system_area", "plain")
                .out();
    }

    /** For an image whose first partition no longer has a tree of its own. */
    public void forgetVolumePartitions() {
        volumePartitions.clear();
    }

    private Map<String, ByteRange> partitions() {
        Map<String, ByteRange> found = new TreeMap<>();
        PARTITION.matcher(report).results().forEach(row -> {
            long unit = row.group(1).startsWith("APM") ? SECTOR : 512;
            found.put(
                    row.group(1).substring(0, 4) + row.group(2),
                    new ByteRange(Long.parseLong(row.group(3)) * unit, Long.parseLong(row.group(4)) * unit));
        });
        return found;
    }

    private boolean holdsEfi(ByteRange range) {
        int start = (int) range.start();
        return range.length() >= model.efi.length
                && start + model.efi.length <= bytes.length
                && Arrays.equals(bytes, start, start + model.efi.length, model.efi, 0, model.efi.length);
    }

    private boolean endsWithGpt() {
        return new String(bytes, bytes.length - 512, 8, US_ASCII).equals("EFI PART");
    }

    /** The number at the end of a boot entry's row, or the one before it. */
    private int entry(String platform, int column) {
        Matcher row = Pattern.compile("boot img : +\\d+ +" + platform + " +y .* (\\d+) +(\\d+)")
                .matcher(report);
        assertThat(row.find()).as(report).isTrue();
        return Integer.parseInt(row.group(column));
    }

    public void confirm() throws IOException {
        read();
        byte[] loader = confirmLoader();
        assertThat(holdsEfi(new ByteRange((long) entry("UEFI", 2) * SECTOR, 512L * entry("UEFI", 1))))
                .as("the UEFI entry holds its image in %s", report)
                .isTrue();
        Map<String, String> expected = new TreeMap<>();
        for (Map.Entry<String, byte[]> file : model.files.entrySet()) {
            expected.put(
                    file.getKey(),
                    Manifests.hash(Content.of(file.getValue() == model.loader ? loader : file.getValue())));
        }
        assertThat(extracted(model.image, "xorriso")).isEqualTo(expected);
        assertThat(extracted(model.image, "bsdtar")).isEqualTo(expected);
        assertThat(extracted(model.image, "iso")).isEqualTo(expected);
        if (model.layout.isBridge()) {
            assertThat(extracted(model.image, "udf")).isEqualTo(expected);
        }
        confirmPartitions(expected);
    }

    /** Returns the loader as it should be stored, with its info table. */
    private byte[] confirmLoader() {
        int sector = entry("BIOS", 2);
        ByteBuffer loader = ByteBuffer.wrap(Arrays.copyOf(model.loader, model.loader.length + 3))
                .order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (model.layout.usesGrub()) {
            loader.putLong(2548, sector * 4L + 5);
        }
        int sum = IntStream.iterate(64, at -> at < model.loader.length, at -> at + 4)
                .map(loader::getInt)
                .sum();
        // GRUB does not read the sum, and xorriso computes it before it has written GRUB's pointer.
        sum = model.layout.usesGrub() ? stored.getInt(sector * SECTOR + 20) : sum;
        loader.position(8)
                .putInt(16)
                .putInt(sector)
                .putInt(model.loader.length)
                .putInt(sum)
                .put(new byte[40]);
        byte[] expected = Arrays.copyOf(loader.array(), model.loader.length);
        assertThat(Arrays.mismatch(
                        Arrays.copyOfRange(bytes, sector * SECTOR, sector * SECTOR + expected.length), expected))
                .as("the first wrong byte of the BIOS loader")
                .isEqualTo(-1);
        if (model.layout.isHybrid()) {
            assertThat(stored.getInt(432))
                    .as("the MBR's pointer")
                    .isEqualTo(sector * 4 + (model.layout.usesGrub() ? 4 : 0));
        }
        return expected;
    }

    private void confirmPartitions(Map<String, String> files) throws IOException {
        Map<String, ByteRange> partitions = partitions();
        assertThat(partitions.values()).as(report).allMatch(range -> range.end() <= bytes.length);
        for (String name : efiPartitions) {
            assertThat(holdsEfi(partitions.get(name)))
                    .as("%s holds the EFI image in %s", name, report)
                    .isTrue();
        }
        for (ByteRange range :
                volumePartitions.stream().map(partitions::get).distinct().toList()) {
            Path cut = Files.write(
                    model.image.resolveSibling("partition.iso"),
                    Arrays.copyOfRange(bytes, (int) range.start(), (int) range.end()));
            assertThat(extracted(cut, "bsdtar")).as("the files in %s", range).isEqualTo(files);
        }
        assertThat(endsWithGpt()).as("a backup GPT at the end").isEqualTo(endedWithGpt);
        if (hadSoundGpt) {
            assertThat(report).doesNotContain("problems");
        }
        if (report.contains("separated")) {
            assertThat(Peers.program("sfdisk", "--verify", model.image).out()).contains("No errors detected");
        }
    }

    /** The hash of each file, as xorriso or bsdtar extracts it, or as 7-Zip does from the "iso" or the "udf" tree. */
    private static Map<String, String> extracted(Path image, String reader) throws IOException {
        Path out = Files.createTempDirectory(image.getParent(), "read");
        switch (reader) {
            case "xorriso" -> Peers.program("xorriso", "-osirrox", "on", "-indev", image, "-extract", "/", out);
            case "bsdtar" -> Peers.program("bsdtar", "-xf", image, "-C", out);
            default -> Peers.program("7zz", "x", "-t" + reader, "-x![BOOT]", "-o" + out, image);
        }
        Map<String, String> hashes = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(out)) {
            for (Path path : paths.toList()) {
                if (Files.isDirectory(path)) {
                    assertThat(path.toFile().setWritable(true)).isTrue();
                } else if (!path.endsWith(Installer.CATALOG)) {
                    hashes.put(out.relativize(path).toString(), Manifests.hash(Content.of(Files.readAllBytes(path))));
                }
            }
        }
        Trees.delete(out);
        return hashes;
    }
}
