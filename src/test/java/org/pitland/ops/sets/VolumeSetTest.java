package org.pitland.ops.sets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumingThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.testing.Audit;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.udf.format.SetBlueprint;
import org.pitland.volumeset.SetFolder;

class VolumeSetTest {
    @TempDir
    Path folder;

    private Path tree;
    private Path set;

    @BeforeEach
    void makeTree() throws IOException {
        tree = Trees.mixed(folder.resolve("tree"));
        set = folder.resolve("set");
    }

    private int create(String options) throws IOException {
        Map<String, String> promised = Pitland.run(
                        "set", "create", "--dry-run", "--label=Archive", Pitland.options(options), set, tree)
                .facts();
        assertThat(set).doesNotExist();
        assertThat(Pitland.run("set", "create", "--label=Archive", Pitland.options(options), set, tree)
                        .facts())
                .isEqualTo(promised);
        try (Stream<Path> members = Files.list(set)) {
            assertThat(members).hasSize(Integer.parseInt(promised.get("members")));
        }
        return Integer.parseInt(promised.get("members"));
    }

    private void fill(int files, int size) throws IOException {
        for (int i = 0; i < files; i++) {
            Trees.file(tree.resolve("bulk/part-" + i / 50 + "/file-" + i), size);
        }
    }

    private void assertHoldsTheTree() throws IOException {
        assertThat(Manifests.ofImage(set)).isEqualTo(Manifests.ofFolder(tree));
        assertThat(Pitland.run("check", set).out()).endsWith("clean\n");
    }

    @ParameterizedTest
    @CsvSource({
        "--size=8M, 0, 1", "--size=8M --standalone, 0, 1", "--size=1M, 4, 3", "--size=1M --standalone, 4, 3",
        "--size=1M -m worm, 4, 0", "--size=1M -m worm --standalone, 4, 0",
                "--size=1M -m mo --space=unalloctable -r 1.50, 4, 0", "--size=1M -m dvd --standalone, 4, 0"
    })
    void aTreeSurvivesEditsAndGrowth(String options, int files, int expected) throws IOException {
        fill(files, 220_000);
        int members = create(options);
        assertThat(members).isEqualTo(expected > 0 ? expected : Math.max(3, members));
        assertHoldsTheTree();
        growAndEdit(members);
    }

    private void growAndEdit(int members) throws IOException {
        Pitland.run("set", "grow", set);
        Pitland.run("set", "grow", set);
        assertThat(Pitland.run("set", "info", set).lines())
                .contains(
                        "members=" + (members + 2),
                        "root=" + (members + 2),
                        "complete=yes",
                        "integrity=closed",
                        "protection=none",
                        "impid=*Pitland",
                        "label=Archive");
        assertHoldsTheTree();
        Pitland.run("add", set, Trees.file(tree.resolve("later/new"), 90_000).getParent());
        Pitland.run("mv", set, "docs/deep", "later/moved");
        Files.move(tree.resolve("docs/deep"), tree.resolve("later/moved"));
        Pitland.run("rm", "-r", set, "many");
        Trees.delete(tree.resolve("many"));
        assertHoldsTheTree();
        Pitland.run("diff", set, tree);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --standalone"})
    void fiveHundredMembersWorkWithFewFilesOpen(String kind) throws IOException {
        fill(kind.isEmpty() ? 600 : 505, 100_000);
        int members = create("-b 512 --size=248K" + kind);
        assertThat(members).isGreaterThanOrEqualTo(500);
        try (Document document = Pitland.open(set)) {
            Manifests.of(document.volume());
            assertThat(document.volume().layout().spaceMaps()).hasSize(members);
            assumingThat(
                    Files.isDirectory(Path.of("/proc/self/fd")),
                    () -> assertThat(openMembers()).isBetween(1L, 4L));
        }
        Pitland.run("set", "grow", set);
        Pitland.run("add", set, Trees.file(tree.resolve("new"), 90_000));
        assertThat(Pitland.run("check", set).out()).endsWith("clean\n");
        Pitland.run("diff", set, tree);
    }

    private long openMembers() throws IOException {
        try (Stream<Path> handles = Files.list(Path.of("/proc/self/fd"))) {
            return handles.filter(handle -> {
                        try {
                            return Files.readSymbolicLink(handle).startsWith(set);
                        } catch (IOException closedMeanwhile) {
                            return false;
                        }
                    })
                    .count();
        }
    }

    @Test
    void aFileStraddlesMembersUnlessTheyStandAlone() throws IOException {
        Trees.file(tree.resolve("huge"), 1_500_000);
        Pitland.attempt("set", "create", "--size=1M", "--standalone", set, tree)
                .failed(1, "/huge", "too large for a member");
        assertThat(create("--size=1M")).isGreaterThan(3);
        assertHoldsTheTree();
        try (Document document = Pitland.open(set)) {
            Audit.blocks(document.volume());
        }
        Pitland.attempt("ls", set.resolve("volume-001.img")).failed(1, "open the folder");
        Pitland.run("convert", set, folder.resolve("one.img"));
        assertThat(Manifests.ofImage(folder.resolve("one.img"))).isEqualTo(Manifests.ofFolder(tree));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --standalone"})
    void aMissingMemberIsNamedAndTheRestIsExtracted(String kind) throws IOException {
        fill(8, 220_000);
        create("--size=1M" + kind);
        Pitland.run("label", set, "Photos");
        Files.delete(set.resolve("volume-002.img"));
        String absence = "member 2 ('Photos_2') of the volume set is missing";
        assertThat(Pitland.run("set", "info", set).lines())
                .contains("complete=no", "member=2, label=Photos_2, state=missing, file=");
        assertThat(Pitland.run("ls", "-R", set).err()).contains(absence);
        Pitland.attempt("extract", set, folder.resolve("out")).failed(1, absence);
        Pitland.attempt("convert", set, folder.resolve("one.img")).failed(1, absence);
        Pitland.attempt("recover", set, folder.resolve("found")).failed(1, absence);
        Pitland.attempt("checksum", set).failed(1, absence);
        List<String> rescued = Manifests.ofFolder(folder.resolve("out")).lines().toList();
        List<String> all = Manifests.ofFolder(tree).lines().toList();
        assertThat(rescued).isSubsetOf(all).hasSizeBetween(all.size() - 5, all.size() - 1);
        assertThat(Pitland.attempt("check", "--repair", set).failed(4).out())
                .contains("member-missing")
                .doesNotContain("repaired");
        Pitland.attempt("mkdir", set, "x").failed(1, absence);
        Pitland.attempt("set", "grow", set).failed(1, absence);
    }

    @Test
    void aMissingRootIsNamedAndAfterGrowthTheTreeOutlivesIt() throws IOException {
        int members = create("--size=700K");
        Pitland.run("set", "grow", set);
        Files.delete(set.resolve(SetBlueprint.fileName(members + 1)));
        assertThat(Manifests.ofImage(set)).isEqualTo(Manifests.ofFolder(tree));
        Pitland.attempt("mkdir", set, "x").failed(1, "member " + (members + 1));
        Files.delete(set.resolve(SetBlueprint.fileName(members)));
        Pitland.attempt("ls", set).failed(1, "'Archive_" + members + "'", "missing");
    }

    @ParameterizedTest
    @CsvSource({"--size=1M, member of another set", "--size=1M -b 1024, block size is 1024", "'', duplicate"})
    void aStrangerIsRefusedWithTheReason(String options, String reason) throws IOException {
        fill(4, 220_000);
        create("--size=1M");
        Trees.text(set.resolve("README"), "This is no image, and does no harm.");
        assertHoldsTheTree();
        Path other = options.isEmpty() ? set : folder.resolve("other");
        if (!options.isEmpty()) {
            Pitland.run("set", "create", Pitland.options(options), other, tree);
        }
        Files.copy(other.resolve("volume-001.img"), set.resolve("z.img"));
        Pitland.attempt("ls", set).failed(1, "z.img", reason);
    }

    @Test
    void aLabelledImageIsNotRelabelledByAccident() throws IOException {
        create("--size=8M");
        Path member = set.resolve("volume-001.img");
        Pitland.refuses(member, List.of("set", "create", "--size=1M", set, tree), "already labelled");
        Pitland.refuses(member, List.of("format", member), "member of a volume set");
        Path next = Trees.text(set.resolve("volume-002.img"), "mine");
        Pitland.refuses(next, List.of("set", "grow", set), "already exists");
    }

    @Test
    void theLinuxDriverReadsEachStandaloneMember() throws IOException {
        fill(4, 220_000);
        create("--size=1M --standalone");
        Pitland.run("set", "grow", set);
        Pitland.run("add", set, Trees.file(tree.resolve("later"), 300_000));
        assertThat(Peers.linuxManifests(SetFolder.filesIn(set)).values().stream()
                        .flatMap(String::lines)
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(
                        Manifests.ofFolder(tree).lines().toList());
    }
}
