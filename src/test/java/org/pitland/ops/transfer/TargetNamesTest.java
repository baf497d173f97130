package org.pitland.ops.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.document.Document;
import org.pitland.host.HostNames;
import org.pitland.io.Progress;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.EntryPath;

/** Extraction into folders that have the names of Windows and of macOS. */
class TargetNamesTest {
    @TempDir
    Path folder;

    private static Configuration configurationOf(String system) {
        return system.equals("Windows")
                ? Configuration.windows()
                : system.equals("macOS") ? Configuration.osX() : Configuration.unix();
    }

    private Path imageOf(String... names) throws IOException {
        for (String name : names) {
            Trees.text(folder.resolve("tree").resolve(name), name);
        }
        Pitland.run("create", folder.resolve("test.img"), folder.resolve("tree"));
        return folder.resolve("test.img");
    }

    private static List<Notice> extract(Path image, String path, Path out) throws IOException {
        try (Document document = Pitland.open(image)) {
            return Extractor.plan(
                            document, List.of(EntryPath.parse(path)), out, Extractor.Placement.FULL_PATH, Progress.NONE)
                    .run(OnClash.REPLACE, Progress.NONE);
        }
    }

    private static Map<String, String> filesIn(Path out) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(out.getParent())) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                files.put(file.getFileName().toString(), Files.readString(file));
            }
        }
        return files;
    }

    @ParameterizedTest
    @CsvSource({"Windows,xt_mark (2).h", "macOS,xt_mark (2).h", "Linux,xt_mark.h"})
    void namesThatDifferOnlyInCaseBothComeOutAndNeverReplaceEachOther(String system, String second) throws IOException {
        Path image = imageOf("xt_MARK.h", "xt_mark.h");
        try (FileSystem host = Jimfs.newFileSystem(configurationOf(system))) {
            Path out = host.getPath("out").toAbsolutePath();
            Map<String, String> both = Map.of("xt_MARK.h", "xt_MARK.h", second, "xt_mark.h");

            assertThat(extract(image, "/", out)).hasSize(system.equals("Linux") ? 0 : 1);
            assertThat(filesIn(out)).isEqualTo(both);
            for (String again : List.of("/", "xt_mark.h", "xt_MARK.h")) {
                extract(image, again, out);
                assertThat(filesIn(out)).isEqualTo(both);
            }
        }
    }

    @Test
    void macOsTakesTwoNormalFormsForOneName() throws IOException {
        Path image = imageOf("caf\u00e9", "cafe\u0301");
        try (FileSystem host = Jimfs.newFileSystem(Configuration.osX())) {
            Path out = host.getPath("out").toAbsolutePath();
            extract(image, "/", out);
            assertThat(filesIn(out).values()).containsExactlyInAnyOrder("caf\u00e9", "cafe\u0301");
        }
    }

    @ParameterizedTest
    @CsvSource({"a:b*,a_b_", "CON.txt,_CON.txt", "'space ',space_", "back\\slash,back_slash", "Привет?,Привет_"})
    void windowsGetsNamesThatItCanStore(String name, String expected) throws IOException {
        try (FileSystem windows = Jimfs.newFileSystem(Configuration.windows())) {
            assertThat(new HostNames(windows.getPath("out")).map(name)).isEqualTo(expected);
        }
        assertThat(new HostNames(folder).map(name)).isEqualTo(name);
        assertThat(folder).isEmptyDirectory();
    }
}
