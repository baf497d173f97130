package org.pitland.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.testing.Installer;
import org.pitland.testing.InstallerJudge;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.testing.windows.WindowsRules;

/** What went wrong under Windows's rules. The build runs this with {@link WindowsRules} as the default file system, and without. */
class WindowsRulesTest {
    @TempDir
    Path folder;

    @Test
    void theRulesAreEnforced() throws IOException {
        Assumptions.assumeTrue(WindowsRules.apply());
        Path file = Trees.text(folder.resolve("file"), "text");
        try (FileChannel locker = FileChannel.open(file, StandardOpenOption.WRITE)) {
            locker.lock();
            assertThatThrownBy(() -> Files.readString(file)).hasMessageContaining("locked");
            assertThatThrownBy(() -> Files.delete(file)).isInstanceOf(AccessDeniedException.class);
            assertThatThrownBy(() ->
                            Files.move(Trees.text(folder.resolve("other"), ""), file, StandardCopyOption.ATOMIC_MOVE))
                    .isInstanceOf(AccessDeniedException.class);
        }
        assertThat(FileStamp.of(file).identity()).isNull();
        assertThat(HostSystem.CURRENT).isInstanceOf(WindowsSystem.class);
    }

    @Test
    void aSaveThatCopiesWithinTheImageIsNotStoppedByItsOwnLock() throws IOException {
        Installer hybrid = new Installer(folder, Installer.Layout.UBUNTU, Installer.Place.FIRST);
        InstallerJudge judge = new InstallerJudge(hybrid);
        Path big = Trees.file(folder.resolve("big"), 3 << 20);
        hybrid.files.put("big", Files.readAllBytes(big));
        Pitland.run("add", hybrid.image, big);
        hybrid.files.remove("a/kernel");
        Pitland.run("rm", hybrid.image, "a/kernel");
        Pitland.run("resize", hybrid.image, "min");
        judge.confirm();

        Path film = folder.resolve("film.iso");
        Pitland.run("create", "-m", "bd", film, Files.createDirectory(folder.resolve("empty")));
        for (int i = 0; i < 600; i++) {
            Trees.text(folder.resolve("many/" + i), "" + i);
        }
        Pitland.run("add", film, folder.resolve("many") + "/.");
        assertThat(Manifests.ofImage(film)).isEqualTo(Manifests.ofFolder(folder.resolve("many")));
    }

    @Test
    void anImageWithinItsOwnFolderIsLeftOut() throws IOException {
        Trees.text(folder.resolve("a"), "a");
        Path image = folder.resolve("out.iso");
        Pitland.run("create", image, folder);
        assertThat(Pitland.run("create", image, folder).err()).contains("cannot be added to itself");
        assertThat(Pitland.run("ls", image).lines()).containsExactly("a");
    }

    @Test
    void linksThatCannotBeMadeAreReportedOnceAndBackslashesSeparate() throws IOException {
        Assumptions.assumeTrue(WindowsRules.apply());
        Path image = Pitland.format(folder, "");
        Pitland.run("mkdir", "-p", image, "\\sub\\deep");
        for (String name : List.of("sub\\one", "two", "three")) {
            Pitland.run("ln", "-s", image, "deep", name);
        }
        assertThat(Pitland.run("extract", image, folder.resolve("out")).err().lines())
                .singleElement()
                .asString()
                .contains("symbolic links cannot be made here", "2 more");
        assertThat(folder.resolve("out/sub/deep")).isDirectory();
    }
}
