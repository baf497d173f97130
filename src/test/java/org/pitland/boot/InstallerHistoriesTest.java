package org.pitland.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.ops.edit.BootEdits;
import org.pitland.ops.edit.Edits;
import org.pitland.ops.maintain.Check;
import org.pitland.ops.maintain.Resize;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.testing.BootPrograms;
import org.pitland.testing.Installer;
import org.pitland.testing.Installer.Layout;
import org.pitland.testing.Installer.Place;
import org.pitland.testing.InstallerJudge;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.EntryPath;

/** Seeded histories of mixed edits on every layout of installer. After each save, other programs judge the image. */
@Slow
class InstallerHistoriesTest {
    private static final int SAVES = Integer.getInteger("pitland.saves", 4);

    @TempDir
    Path folder;

    private final List<String> history = new ArrayList<>();
    private Random random;
    private Installer model;
    private Document document;
    private int biosMark = 11;
    private int uefiMark = 12;

    static Stream<Arguments> installers() {
        return Stream.of(Layout.values())
                .flatMap(layout -> Stream.of(Place.values()).map(place -> Arguments.of(layout, place)));
    }

    @ParameterizedTest
    @MethodSource("installers")
    void theImageStillHoldsEverythingAndBoots(Layout layout, Place place) throws IOException {
        random = new Random((layout + " " + place).hashCode() + Long.getLong("pitland.seed", 0));
        model = new Installer(folder, layout, place);
        InstallerJudge judge = new InstallerJudge(model);
        judge.confirm();
        // Every history replaces both loaders, so that what boots at its end is new.
        List<Integer> steps = new ArrayList<>(List.of(0, 1));
        random.ints(3L * SAVES - 2, 0, 10).forEach(steps::add);
        Collections.shuffle(steps, random);
        try (Document opened = Pitland.open(model.image)) {
            document = opened;
            List<String> mastered = Check.findings(document, Progress.NONE).stream()
                    .map(Finding::code)
                    .toList();
            for (int i = 0; i < steps.size(); i++) {
                step(steps.get(i));
                if (i + 1 == steps.size() || random.nextInt(3) == 0) {
                    history.addAll(document.history());
                    history.add("Save");
                    document.save(Progress.NONE);
                    judge.confirm();
                    assertThat(Check.findings(document, Progress.NONE))
                            .filteredOn(finding -> !mastered.contains(finding.code()))
                            .isEmpty();
                }
            }
        } catch (AssertionError | IOException e) {
            throw new AssertionError("after " + history + ": " + e.getMessage(), e);
        }
        for (String media : layout.isHybrid() ? List.of("cdrom", "disk") : List.of("cdrom")) {
            // UEFI firmware takes long to start, so each layout has it for one place, which the seed changes.
            boolean byUefi = Math.floorMod(
                            Arrays.asList(Layout.values()).indexOf(layout) + Long.getLong("pitland.seed", 0),
                            Place.values().length)
                    == Arrays.asList(Place.values()).indexOf(place);
            BootPrograms.assertBoots(model.image, media, biosMark, byUefi ? uefiMark : 0);
        }
    }

    private void step(int kind) throws IOException {
        List<String> others = model.files.keySet().stream()
                .filter(path -> !path.startsWith("boot/"))
                .toList();
        String victim = others.isEmpty() ? null : others.get(random.nextInt(others.size()));
        String name = "new-" + random.nextInt(1_000_000);
        switch (kind) {
            case 0 -> {
                model.loader = BootPrograms.hybridLoader(
                        biosMark += 2, 4096 + random.nextInt(60_000), model.layout.usesGrub());
                replaceBootImage(
                        Installer.LOADER,
                        model.loader,
                        new BootEntry.Request(BootEntry.Platform.BIOS, "none", 4, true));
            }
            case 1 -> {
                int kilobytes = List.of(160, 360, 720, 1440, 2880).get(random.nextInt(5));
                model.efi = Files.readAllBytes(BootPrograms.uefi(folder.resolve(name), uefiMark += 2, kilobytes));
                replaceBootImage(Installer.EFI, model.efi, BootEntry.Request.of(BootEntry.Platform.UEFI));
            }
            case 2 -> put(name + "/driver.inf", Trees.noise(random.nextInt(9000), kind));
            case 3 -> put(name, Trees.noise(random.nextInt(3_000_000), random.nextLong()));
            case 4 -> put(victim == null ? name : victim, Trees.noise(random.nextInt(400_000), random.nextLong()));
            case 5 -> {
                if (victim != null) {
                    Edits.delete(document, List.of(EntryPath.parse(victim)));
                    model.files.remove(victim);
                }
            }
            case 6 -> Resize.to(document, Resize.smallestSize(document), Progress.NONE);
            case 7 -> Resize.to(document, document.bytes().size() + 2048L * (64 + random.nextInt(900)), Progress.NONE);
            case 8 -> Edits.changeLabels(document, Map.of("label", name));
            default -> {
                // Loaders find themselves by their sectors, so they boot under any name.
                String moved = model.files.containsKey(Installer.EFI) && random.nextBoolean() ? Installer.EFI : victim;
                if (moved != null) {
                    Edits.move(document, EntryPath.parse(moved), EntryPath.parse("boot/" + name));
                    model.files.put("boot/" + name, model.files.remove(moved));
                }
            }
        }
    }

    /** Replaces the file if there is one, mostly; otherwise sets the entry to a new file, or to an image without a name. */
    private void replaceBootImage(String path, byte[] content, BootEntry.Request request) throws IOException {
        boolean named = document.volume().bootEntries().stream()
                .anyMatch(entry -> entry.path().equals(Optional.of(EntryPath.parse(path))));
        if (named) {
            put(path, content);
        } else if (random.nextBoolean()) {
            put(path, content);
            BootEdits.set(document, request, EntryPath.parse(path));
        } else {
            BootEdits.set(document, request, Files.write(Files.createTempFile(folder, "boot", ".img"), content));
        }
    }

    private void put(String path, byte[] content) throws IOException {
        Path source = Files.createTempDirectory(folder, "source");
        Files.createDirectories(source.resolve(path).getParent());
        Files.write(source.resolve(path), content);
        List<Path> top = List.of(source.resolve(Path.of(path).getName(0)));
        Importer.add(
                document,
                HostScan.of(top, document, Progress.NONE).sources(),
                EntryPath.ROOT,
                OnClash.REPLACE,
                Progress.NONE);
        model.files.put(path, content);
    }

    @ParameterizedTest
    @EnumSource(names = {"DEBIAN", "UBUNTU", "FILLERS", "APPENDED_COPY", "ISOHYBRID_BRIDGE"})
    void aUefiEntryThatIsRemovedAndSetAgainTakesOverThePartition(Layout layout) throws IOException {
        model = new Installer(folder, layout, Place.UNNAMED);
        InstallerJudge judge = new InstallerJudge(model);
        assertThat(Pitland.run("boot", model.image, "--remove", "uefi").err()).contains("EFI partition stays");
        Path esp = BootPrograms.uefi(folder.resolve("new.img"), 14, 720);
        model.efi = Files.readAllBytes(esp);

        Pitland.run("boot", model.image, "--uefi", esp);

        judge.confirm();
    }

    @ParameterizedTest
    @EnumSource(names = {"DEBIAN", "ARCH"})
    void entriesThatAreAllRemovedAndSetAgainBootFromAStickWithoutBeingTold(Layout layout) throws IOException {
        model = new Installer(folder, layout, Place.UNNAMED);
        InstallerJudge judge = new InstallerJudge(model);
        Pitland.run("boot", model.image, "--remove", "all");
        Path esp = BootPrograms.uefi(folder.resolve("new.img"), 14, 720);
        model.efi = Files.readAllBytes(esp);
        model.loader = BootPrograms.hybridLoader(13, 9000, false);

        Pitland.run("boot", model.image, "--uefi", esp);
        Pitland.run("boot", model.image, "--bios", Files.write(folder.resolve("new.bin"), model.loader));

        judge.confirm();
    }

    @ParameterizedTest
    @EnumSource(names = {"DEBIAN", "UBUNTU", "ARCH"})
    void theBlankEndOfAStickIsCutOffAndOtherDataStays(Layout layout) throws IOException {
        model = new Installer(folder, layout, Place.FIRST);
        InstallerJudge judge = new InstallerJudge(model);
        long size = Files.size(model.image);
        Path used = Files.write(
                Files.copy(model.image, folder.resolve("used.iso")),
                Trees.noise(1 << 20, 1),
                StandardOpenOption.APPEND);
        Files.write(model.image, new byte[5 << 20], StandardOpenOption.APPEND);

        Pitland.run("resize", model.image, "min");

        assertThat(Files.size(model.image)).isLessThanOrEqualTo(size);
        judge.confirm();
        assertThat(Pitland.run("resize", used, "min").err()).contains("hold data, so they stay");
        assertThat(Files.readAllBytes(used)).endsWith(Trees.noise(1 << 20, 1));
    }

    @Test
    void aBootFileThatIsReplacedAndRenamedInOneSaveKeepsItsEntry() throws IOException {
        model = new Installer(folder, Layout.DEBIAN, Place.LAST);
        EntryPath renamed = EntryPath.parse("boot/other.img");
        try (Document opened = Pitland.open(model.image)) {
            document = opened;
            put(Installer.EFI, Files.readAllBytes(BootPrograms.uefi(folder.resolve("new.img"), 14, 2880)));
            Edits.move(document, EntryPath.parse(Installer.EFI), renamed);
            document.save(Progress.NONE);

            assertThat(document.volume().bootEntries().get(1).path()).contains(renamed);
        }
    }
}
