package org.pitland.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.testing.Trees;

/** Scripts tell success, failure and misuse apart by the exit statuses that were released. */
class ExitStatusTest {
    /** Where a D64 keeps the number of free blocks on track 1. */
    private static final int FREE_COUNT = 0x16504;

    @TempDir
    Path folder;

    @BeforeEach
    void makeImages() throws IOException {
        Trees.text(folder.resolve("tree/a.txt"), "alpha\n");
        Trees.text(folder.resolve("no-image"), "Only text.\n");
        Pinned.run("create --size 1M @full.img @tree && format --size 1M @empty.img", folder)
                .succeeded();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0  | info @full.img
            0  | cat @full.img a.txt
            0  | mkdir @full.img new
            0  | --version
            1  | info @absent.img
            1  | info @no-image
            1  | cat @full.img absent
            1  | add @full.img @tree/a.txt
            1  | format --new-file --size 1M @full.img
            1  | create --new-file @full.img @tree
            1  | convert --new-file @full.img @empty.img
            1  | create @new.img @absent
            1  | convert @no-image @new.img
            1  | set info @tree
            2  | frobnicate
            2  | set
            2  | info
            2  | info --blocksize 3 @full.img
            2  | format --size nonsense @new.img
            2  | format -m tape --size 1M @new.img
            2  | format -m bd -r 1.02 --size 8M @new.img
            2  | format --tracks 40 --size 1M @new.img
            2  | format --vat @new.d64
            2  | create --tracks 99 @new.d64 @tree
            0  | diff @full.img @tree
            1  | diff @full.img @empty.img
            2  | diff @full.img @no-image
            2  | diff @full.img @absent.img
            0  | check @full.img
            0  | check --repair @full.img
            8  | check @no-image
            8  | check @absent.img
            16 | check
            """)
    void aCommandEndsWithItsReleasedStatus(int status, String command) {
        assertThat(status(command)).isEqualTo(status);
    }

    static List<Pinned.Case> commands() throws IOException {
        return Pinned.table("flags.txt");
    }

    @ParameterizedTest
    @MethodSource("commands")
    void anUnknownFlagIsMisuse(Pinned.Case command) {
        assertThat(status(command + " --no-such-flag @full.img"))
                .isEqualTo(command.heading().equals("check") ? 16 : 2);
    }

    @Test
    void checkTellsErrorsLeftFromErrorsRepaired() throws IOException {
        Pinned.run("format @disk.d64", folder).succeeded();
        byte[] disk = Files.readAllBytes(folder.resolve("disk.d64"));
        disk[FREE_COUNT]--;
        Files.write(folder.resolve("disk.d64"), disk);

        assertThat(status("check @disk.d64")).isEqualTo(4);
        assertThat(status("check --repair --dry-run @disk.d64")).isEqualTo(4);
        assertThat(status("check --repair @disk.d64")).isEqualTo(1);
        assertThat(status("check @disk.d64")).isZero();
    }

    private int status(String command) {
        return Pinned.run(command, folder).status();
    }
}
