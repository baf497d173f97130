package org.pitland.cbm;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pitland.cbm.check.CbmProblem.BAM_ALLOCATED_BUT_UNUSED;
import static org.pitland.cbm.check.CbmProblem.BAM_FREE_COUNT;
import static org.pitland.cbm.check.CbmProblem.BAM_USED_BUT_FREE;
import static org.pitland.cbm.check.CbmProblem.BLOCK_COUNT;
import static org.pitland.cbm.check.CbmProblem.BLOCK_SHARED;
import static org.pitland.cbm.check.CbmProblem.CHAINS_TANGLED;
import static org.pitland.cbm.check.CbmProblem.CHAIN_LOOP;
import static org.pitland.cbm.check.CbmProblem.DIRECTORY_ASTRAY;
import static org.pitland.cbm.check.CbmProblem.FILE_TYPE_UNKNOWN;
import static org.pitland.cbm.check.CbmProblem.FILE_UNCLOSED;
import static org.pitland.cbm.check.CbmProblem.GEOS_RECORD;
import static org.pitland.cbm.check.CbmProblem.GEOS_STRUCTURE;
import static org.pitland.cbm.check.CbmProblem.HEADER_FIELD;
import static org.pitland.cbm.check.CbmProblem.LINK_OUT_OF_RANGE;
import static org.pitland.cbm.check.CbmProblem.NATIVE_SIZE;
import static org.pitland.cbm.check.CbmProblem.PARTITION_RANGE;
import static org.pitland.cbm.check.CbmProblem.PARTITION_UNFORMATTED;
import static org.pitland.cbm.check.CbmProblem.SECTOR_ERROR;
import static org.pitland.cbm.check.CbmProblem.SIDE_SECTORS;
import static org.pitland.cbm.check.CbmProblem.SUBDIRECTORY_DAMAGED;
import static org.pitland.cbm.check.CbmProblem.SUBDIRECTORY_PLACE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.cbm.check.CbmProblem;
import org.pitland.cbm.descriptor.BamHeader;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosFile;
import org.pitland.layout.Bytes;
import org.pitland.testing.Manifests;
import org.pitland.testing.Outcome;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.check.Finding;

/** Each finding is caused in a sound disk, found, and mended in one repair. */
class DiskCheckTest {
    private static final String D64 = "--commodore=d64";
    private static final String D81 = "--commodore=d81";
    private static final String DNP = "--commodore=dnp --tracks=2";
    private static final String D2M = "--commodore=d2m --partitions=1581";

    /** What repair achieves. */
    private enum Mending {
        SAME_TREE,
        /** One file may be short or stand under another name. */
        OTHERS_KEPT,
        NONE
    }

    private record Case(CbmProblem problem, String what, String options, Mending mending, Disks.Harm harm) {
        @Override
        public String toString() {
            return problem + ": " + what;
        }
    }

    @TempDir
    Path folder;

    private static Bytes block(CbmImage image, String path, DosFile.Role role, int index) throws IOException {
        List<Integer> blocks = Disks.file(image, path).chain(role).blocks();
        return image.sectors().block(blocks.get(Math.floorMod(index, blocks.size())));
    }

    private static Bytes entry(CbmImage image, String path) throws IOException {
        return Disks.file(image, path).bytes();
    }

    private static Bytes directoryBlock(CbmImage image, int index) throws IOException {
        return image.sectors()
                .block(image.defaultDirectory().orElseThrow().chain().blocks().get(index));
    }

    private static Disks.Harm marking(String path, int track, boolean free) {
        return image -> {
            DosFile file = Disks.file(image, path);
            file.disk().bam().mark(file.disk().blockOf(track == 0 ? file.start() : new BlockLink(track, 9)), free);
        };
    }

    static List<Case> cases() {
        BlockLink nowhere = new BlockLink(200, 0);
        DosFile.Role data = DosFile.Role.DATA;
        DosFile.Role sides = DosFile.Role.SIDE_SECTORS;
        Mending same = Mending.SAME_TREE;
        Mending others = Mending.OTHERS_KEPT;
        return List.of(
                new Case(
                        CHAIN_LOOP,
                        "a file's end",
                        D64,
                        others,
                        i -> Disks.file(i, "a").start().write(block(i, "a", data, -1))),
                new Case(
                        CHAIN_LOOP,
                        "a file's middle",
                        D64,
                        same,
                        i -> Disks.file(i, "a").start().write(block(i, "a", data, 1))),
                new Case(
                        CHAIN_LOOP,
                        "the directory's end",
                        D64,
                        same,
                        i -> new BlockLink(18, 1).write(directoryBlock(i, 1))),
                new Case(
                        CHAIN_LOOP,
                        "the directory's first block",
                        D81,
                        same,
                        i -> new BlockLink(40, 3).write(directoryBlock(i, 0))),
                new Case(
                        CHAIN_LOOP,
                        "side sectors",
                        D64,
                        same,
                        i -> BlockLink.read(DosEntry.SIDE.in(entry(i, "r"))).write(block(i, "r", sides, 0))),
                new Case(LINK_OUT_OF_RANGE, "a track", D64, same, i -> nowhere.write(block(i, "b", data, 2))),
                new Case(
                        LINK_OUT_OF_RANGE,
                        "a sector",
                        D64,
                        others,
                        i -> new BlockLink(17, 21).write(block(i, "b", data, -1))),
                new Case(
                        LINK_OUT_OF_RANGE,
                        "a file's start",
                        D64,
                        same,
                        i -> nowhere.write(DosEntry.START.in(entry(i, "b")))),
                new Case(
                        LINK_OUT_OF_RANGE,
                        "out of a 1581's folder",
                        D81,
                        same,
                        i -> new BlockLink(70, 0).write(block(i, "d/c", data, 0))),
                new Case(
                        LINK_OUT_OF_RANGE,
                        "a record",
                        D64,
                        same,
                        i -> nowhere.write(Geos.RECORDS.in(block(i, "Index", DosFile.Role.INDEX, 0)))),
                new Case(
                        LINK_OUT_OF_RANGE,
                        "an info block",
                        D64,
                        same,
                        i -> nowhere.write(DosEntry.SIDE.in(entry(i, "Solid")))),
                new Case(
                        LINK_OUT_OF_RANGE,
                        "a VLIR index",
                        D64,
                        others,
                        i -> nowhere.write(DosEntry.START.in(entry(i, "Index")))),
                new Case(
                        DIRECTORY_ASTRAY,
                        "into a file",
                        D64,
                        same,
                        i -> Disks.file(i, "a").start().write(directoryBlock(i, 0))),
                new Case(
                        DIRECTORY_ASTRAY,
                        "into the BAM",
                        D81,
                        same,
                        i -> new BlockLink(40, 1).write(directoryBlock(i, 1))),
                new Case(
                        BLOCK_SHARED,
                        "a tail",
                        D64,
                        same,
                        i -> Disks.file(i, "a").start().write(block(i, "b", data, 0))),
                new Case(
                        BLOCK_SHARED,
                        "a whole file",
                        D64,
                        others,
                        i -> entry(i, "small0").put(0, entry(i, "a"))),
                new Case(
                        BLOCK_SHARED,
                        "the directory",
                        D64,
                        others,
                        i -> new BlockLink(18, 0).write(block(i, "b", data, -1))),
                new Case(
                        BLOCK_SHARED,
                        "a 1581's partition",
                        D81,
                        others,
                        i -> Disks.file(i, "d").start().write(block(i, "b", data, -1))),
                new Case(BAM_USED_BUT_FREE, "a 1541", D64, same, marking("a", 0, true)),
                new Case(BAM_USED_BUT_FREE, "a 1581's folder", D81, same, marking("d/c", 0, true)),
                new Case(BAM_USED_BUT_FREE, "a native folder", DNP, same, marking("d/e", 0, true)),
                new Case(BAM_USED_BUT_FREE, "a blank header", D64, same, i -> {
                    i.defaultDirectory().orElseThrow().headerBytes().clear();
                    marking("a", 0, true).to(i);
                }),
                new Case(
                        BAM_ALLOCATED_BUT_UNUSED,
                        "DolphinDOS",
                        D64 + " --bam=dolphindos",
                        same,
                        marking("a", 38, false)),
                new Case(BAM_ALLOCATED_BUT_UNUSED, "a second side", "--commodore=d71", same, marking("a", 60, false)),
                new Case(
                        BAM_ALLOCATED_BUT_UNUSED,
                        "an 8250's last block of BAM",
                        "--commodore=d82",
                        same,
                        marking("a", 153, false)),
                new Case(
                        BAM_ALLOCATED_BUT_UNUSED,
                        "a lost file",
                        D64,
                        others,
                        i -> entry(i, "b").clear()),
                new Case(
                        BAM_FREE_COUNT,
                        "SpeedDOS",
                        D64 + " --tracks=40",
                        same,
                        i -> i.sectors()
                                .from(Disks.file(i, "a")
                                        .disk()
                                        .bam()
                                        .countOffset(37)
                                        .orElseThrow())
                                .putNumber(0, 1, 99)),
                new Case(BLOCK_COUNT, "a file", D64, same, i -> DosEntry.BLOCKS.set(entry(i, "r"), 1)),
                new Case(BLOCK_COUNT, "a native folder", DNP, same, i -> DosEntry.BLOCKS.set(entry(i, "d"), 9)),
                new Case(FILE_UNCLOSED, "a file", D64, same, i -> DosEntry.TYPE.set(entry(i, "a"), DosType.PRG.code())),
                new Case(
                        FILE_TYPE_UNKNOWN,
                        "a folder on a 1541",
                        D64,
                        Mending.NONE,
                        i -> DosEntry.TYPE.set(entry(i, "a"), 0x86)),
                new Case(
                        SIDE_SECTORS,
                        "a data link",
                        D64,
                        same,
                        i -> nowhere.write(block(i, "r", sides, 0).from(18))),
                new Case(
                        SIDE_SECTORS,
                        "a super side sector",
                        "--commodore=d82",
                        same,
                        i -> nowhere.write(block(i, "r", sides, 0).from(3))),
                new Case(SIDE_SECTORS, "the record length", D81, same, i -> DosEntry.RECORD.set(entry(i, "r"), 0)),
                new Case(
                        SIDE_SECTORS,
                        "none at all",
                        DNP,
                        same,
                        i -> BlockLink.NONE.write(DosEntry.SIDE.in(entry(i, "r")))),
                new Case(
                        GEOS_RECORD,
                        "a linked index",
                        D64,
                        same,
                        i -> nowhere.write(block(i, "Index", DosFile.Role.INDEX, 0))),
                new Case(
                        GEOS_STRUCTURE,
                        "the info block",
                        D64,
                        same,
                        i -> Geos.STRUCTURE.set(block(i, "Index", DosFile.Role.INFO, 0), 0)),
                new Case(
                        GEOS_STRUCTURE,
                        "a VLIR file's entry",
                        D64,
                        same,
                        i -> DosEntry.RECORD.set(entry(i, "Index"), 0)),
                new Case(
                        GEOS_STRUCTURE,
                        "a sequential file's entry",
                        D64,
                        same,
                        i -> DosEntry.RECORD.set(entry(i, "Solid"), DosEntry.VLIR)),
                new Case(
                        HEADER_FIELD,
                        "its link",
                        D81,
                        same,
                        i -> nowhere.write(i.defaultDirectory().orElseThrow().headerBytes())),
                new Case(
                        HEADER_FIELD,
                        "the system area",
                        D2M,
                        same,
                        i -> i.sectors()
                                .block(i.table().orElseThrow().deviceBlock())
                                .clear()),
                new Case(
                        SUBDIRECTORY_DAMAGED,
                        "within itself",
                        DNP,
                        same,
                        i -> Disks.file(i, "d").start().write(DosEntry.START.in(entry(i, "d/e")))),
                new Case(
                        SUBDIRECTORY_DAMAGED,
                        "entered twice",
                        DNP,
                        others,
                        i -> entry(i, "small4").put(0, entry(i, "d"))),
                new Case(
                        SUBDIRECTORY_PLACE,
                        "its parent",
                        DNP,
                        same,
                        i -> nowhere.write(DiskHeader.PARENT.in(DiskHeader.NATIVE_TREE_LINKS.in(
                                Disks.file(i, "d/e").directory().orElseThrow().headerBytes())))),
                new Case(PARTITION_RANGE, "a 1581's", D81, Mending.NONE, i -> DosEntry.BLOCKS.set(entry(i, "d"), 4000)),
                new Case(
                        PARTITION_RANGE,
                        "an overlap",
                        D2M,
                        Mending.NONE,
                        i -> SystemArea.SIZE.set(i.partitions().get(0).bytes(), 1700)),
                new Case(
                        PARTITION_UNFORMATTED,
                        "another type",
                        D2M,
                        Mending.NONE,
                        i -> SystemArea.TYPE.set(i.partitions().get(1).bytes(), 2)),
                new Case(
                        NATIVE_SIZE,
                        "more tracks than there are",
                        DNP,
                        same,
                        i -> BamHeader.LAST_TRACK.set(i.sectors().block(2), 9)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void isFoundAndMended(Case damage) throws IOException {
        Path image = Disks.sound(folder, damage.options);
        String sound = Manifests.ofImage(image);
        Disks.harm(image, damage.harm);
        String code = Finding.codeOf(damage.problem);

        assertThat(Disks.findings(image))
                .filteredOn(finding -> finding.code().equals(code))
                .isNotEmpty()
                .allMatch(finding -> finding.fix().isPresent() == (damage.mending != Mending.NONE));
        if (damage.mending != Mending.NONE) {
            assertThat(Pitland.attempt("check", "--repair", image).status()).isOne();
            assertThat(Disks.findings(image)).isEmpty();
            List<String> missing = new ArrayList<>(Manifests.contents(sound));
            missing.removeAll(Manifests.contents(Manifests.ofImage(image)));
            assertThat(missing).hasSizeLessThan(2);
        }
        if (damage.mending == Mending.SAME_TREE) {
            assertThat(Manifests.ofImage(image)).isEqualTo(sound);
        }
    }

    @Test
    void everyCodeHasACaseAndIsDocumented() throws IOException {
        Set<CbmProblem> caused = EnumSet.of(SECTOR_ERROR, CHAINS_TANGLED);
        cases().forEach(damage -> caused.add(damage.problem));

        assertThat(caused).containsExactly(CbmProblem.values());
        assertThat(Files.readString(Path.of("docs/commodore.md")))
                .contains(caused.stream().map(Finding::codeOf).toList());
    }

    @Test
    void aLoopingDirectoryListsWhatItHasAndALoopingFileIsOnlyRecovered() throws IOException {
        Path image = Disks.sound(folder, D64);
        Disks.harm(image, disk -> {
            new BlockLink(18, 1).write(directoryBlock(disk, 1));
            Disks.file(disk, "a").start().write(block(disk, "a", DosFile.Role.DATA, -1));
        });

        Outcome listing = Pitland.run("ls", image);
        assertThat(listing.lines()).hasSize(10);
        assertThat(listing.err()).contains("the directory loops at 18/1");
        Pitland.attempt("cat", image, "a.prg").failed(1, "loops at 17/0");
        Pitland.attempt("recover", image, folder.resolve("out")).failed(1, "only in part");
        assertThat(Files.readAllBytes(folder.resolve("out/a.prg"))).startsWith(Trees.noise(1000, 1000));
    }

    @Test
    void aReadErrorInAFileIsAWarning() throws IOException {
        Path image = Disks.sound(folder, D64 + " --error-bytes");
        byte[] bytes = Files.readAllBytes(image);
        bytes[174_848 + 336] = 5;
        Files.write(image, bytes);

        assertThat(Pitland.run("check", image).out()).contains("warning sector-error at block 17/0", "error 23");
        assertThat(Pitland.run("cat", image, "a.prg").err()).contains("may be wrong");
    }

    @Test
    void theBorderBlockOfGeosBelongsToTheDirectory() throws IOException {
        Path image = Disks.sound(folder, D64);
        String sound = Manifests.ofImage(image);
        Disks.harm(image, disk -> {
            DosDirectory root = disk.defaultDirectory().orElseThrow();
            BlockLink border = new BlockLink(25, 8);
            border.write(root.headerBytes().from(Geos.MARK_OFFSET));
            root.headerBytes().put(Geos.MARK_OFFSET + 2, Bytes.of("GEOS format V1.0".getBytes(US_ASCII)));
            root.disk().bam().mark(root.disk().blockOf(border), false);
            disk.sectors().block(root.disk().blockOf(border)).put(2, entry(disk, "Index"));
            entry(disk, "Index").clear();
        });

        assertThat(Disks.findings(image)).isEmpty();
        assertThat(Manifests.ofImage(image)).isEqualTo(sound);
    }

    @Test
    void thousandsOfEntriesForOneLongChainGetAnAnswer() throws IOException {
        Path image = Disks.empty(folder, "--commodore=dnp --tracks=20");
        Disks.edit(image, editor -> {
            Disks.add(editor, "long", 800_000);
            for (int i = 0; i < 1500; i++) {
                Disks.add(editor, "name" + i + ".del", 0);
            }
        });
        Disks.harm(image, disk -> {
            for (DosFile file : disk.defaultDirectory().orElseThrow().files()) {
                Disks.file(disk, "long").start().write(DosEntry.START.in(file.bytes()));
            }
        });

        assertThat(Disks.findings(image)).extracting(Finding::code).containsExactly("chains-tangled");
    }
}
