package org.pitland.volume;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.ExtentContent;
import org.pitland.io.Progress;
import org.pitland.ops.edit.Edits;
import org.pitland.testing.Audit;
import org.pitland.testing.FatJudge;
import org.pitland.testing.Masters;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.StructureIndex;
import org.pitland.volume.structure.VolumeLayout;

/** What every format must do. A new format adds a line to the list. */
@ParameterizedClass
@ValueSource(
        strings = {
            "create --size 2M @x.img",
            "create -m dvd @x.img",
            "create -m bd @x.img",
            "create -m cdr @x.img",
            "create -m dvdrw --size 8M @x.img",
            "create -m worm --size 4M @x.img",
            "create --bridge @x.img",
            "set create --size 2M @set",
            "set create --standalone --size 2M @set",
            "genisoimage -R -J",
            "genisoimage -J",
            "mkfs.vfat -F 12",
            "mkfs.vfat -F 32 -s 1",
            "efi",
            "create @x.d64",
            "create @x.d81",
            "create --tracks 8 @x.dnp"
        })
class FormatContractTest {
    private static final EntryPath FILE = EntryPath.parse("intro.prg");
    private static final EntryPath NEW = EntryPath.parse("new.prg");
    private static final Attributes PLAIN = Attributes.of(0644, Instant.parse("2021-03-27T14:05:00Z"));

    private final String recipe;

    @TempDir
    Path folder;

    private Path image;
    private byte[] bytes;
    private Document document;

    FormatContractTest(String recipe) {
        this.recipe = recipe;
    }

    @BeforeEach
    void makeAndOpen() throws IOException {
        Path tree = folder.resolve("tree");
        bytes = Files.readAllBytes(Trees.file(tree.resolve(FILE.name()), 9000));
        if (recipe.startsWith("genisoimage")) {
            image = Masters.genisoimage(tree, recipe.substring("genisoimage".length()));
        } else if (recipe.startsWith("mkfs.vfat")) {
            image = FatJudge.master(
                    folder.resolve("x.img"),
                    recipe.substring("mkfs.vfat".length()),
                    recipe.contains("32") ? 34_000 : 1000,
                    tree);
        } else if (recipe.equals("efi")) {
            image = folder.resolve("x.iso");
            Pitland.run("create", "--uefi", ".", image, tree);
        } else {
            image = folder.resolve(recipe.substring(recipe.indexOf('@') + 1));
            Pitland.run(Pitland.options(recipe.substring(0, recipe.indexOf('@'))), image, tree);
        }
        document = Pitland.open(image);
        if (recipe.equals("efi")) {
            document.choose(VolumeChoice.NEWEST.withTree(VolumeChoice.Tree.EFI));
        }
    }

    @AfterEach
    void close() throws IOException {
        document.close();
    }

    private static byte[] all(Content content) throws IOException {
        return content.read(0, (int) content.size());
    }

    private List<String> names() throws IOException {
        return document.volume().list(document.volume().root()).stream()
                .map(Entry::name)
                .toList();
    }

    @Test
    void listingLookingUpAndReadingAgree() throws IOException {
        Volume volume = document.volume();
        Entry file = volume.find(FILE).orElseThrow();

        assertThat(volume.list(volume.root())).containsExactly(file);
        assertThat(volume.find(NEW)).isEmpty();
        assertThat(file.size()).isEqualTo(bytes.length);
        assertThat(all(volume.content(file))).isEqualTo(bytes);
        assertThat(all(new ExtentContent(document.bytes(), volume.dataRanges(file))))
                .isEqualTo(bytes);
    }

    @Test
    void theLayoutNamesTheOwnerOfAFilesBytesAndCallsThemUsed() throws IOException {
        VolumeLayout layout = document.volume().layout();
        Entry file = document.volume().find(FILE).orElseThrow();
        long start = document.volume().dataRanges(file).get(0).start();
        SpaceMap map = layout.spaceMaps().stream()
                .filter(each -> each.blockAt(start).isPresent())
                .findFirst()
                .orElseThrow();

        assertThat(layout.structureOf(file).path()).contains(FILE);
        assertThat(StructureIndex.complete(layout).ownersIn(new ByteRange(start, 1)))
                .anyMatch(owner -> owner.path().equals(Optional.of(FILE)));
        assertThat(map.freeSpace().isFree(map.blockAt(start).orElseThrow())).isFalse();
        assertThat(layout.labelRanges()).isNotEmpty();
        Audit.index(document.volume());
    }

    @Test
    void editsAreUndoneRedoneAndSaved() throws IOException {
        byte[] added = Trees.noise(5000, 1);
        document.edit("Add", editor -> editor.createFile(NEW, Content.of(added), PLAIN));
        document.edit("Delete", editor -> editor.delete(FILE));
        document.undo();
        assertThat(names()).containsExactlyInAnyOrder(FILE.name(), NEW.name());
        document.redo();
        document.save(Progress.NONE);

        assertThat(names()).containsExactly(NEW.name());
        assertThat(Pitland.run("cat", Pitland.options(recipe.equals("efi") ? "--tree efi" : ""), image, NEW)
                        .bytes())
                .isEqualTo(added);
        assertThat(document.volume().check(Progress.NONE).findings()).noneMatch(Finding::isError);
    }

    @Test
    void aFailedEditLeavesNothing() throws IOException {
        assertThatThrownBy(() -> document.edit("Add twice", editor -> {
                    editor.createFile(NEW, Content.of(bytes), PLAIN);
                    editor.createFile(FILE, Content.of(bytes), PLAIN);
                }))
                .isInstanceOf(FileAlreadyExistsException.class);

        assertThat(document.unsavedIn(document.bytes().whole())).isEmpty();
        assertThat(names()).containsExactly(FILE.name());
    }

    @Test
    void theLimitsForetellWhatAnEditRefuses() throws IOException {
        Limits limits = document.volume().limits();
        assertThat(document.unsavedIn(document.bytes().whole())).isEmpty();
        assertThatThrownBy(() -> limits.checkName(EntryPath.ROOT.child("n".repeat(300))))
                .isInstanceOf(FileSystemException.class);

        for (Limits.Feature feature : Limits.Feature.values()) {
            Throwable failure = catchThrowable(() -> document.edit("Try", editor -> {
                switch (feature) {
                    case FOLDER -> editor.createFolder(EntryPath.parse("sub"), PLAIN);
                    case SYMBOLIC_LINK -> editor.createSymbolicLink(EntryPath.parse("soft"), "target", PLAIN);
                    case HARD_LINK -> editor.createHardLink(NEW, FILE);
                }
            }));
            assertThat(Optional.ofNullable(failure).map(refusal -> ((FileSystemException) refusal).getReason()))
                    .as("%s", feature)
                    .isEqualTo(limits.refusalOf(feature));
        }
    }

    @Test
    void aNewLabelShowsEverywhere() throws IOException {
        if (recipe.contains("worm")) {
            assertThatThrownBy(() -> Edits.changeLabels(document, Map.of("label", "GAMES")))
                    .hasMessageContaining("write-once");
            return;
        }
        Edits.changeLabels(document, Map.of("label", "GAMES"));
        Volume volume = document.volume();

        assertThat(volume.summary().label()).isEqualTo("GAMES");
        assertThat(volume.formatSettings().find(CommonOptions.LABEL)).contains("GAMES");
        assertThat(volume.labelFields())
                .anyMatch(field -> field.key().equals("label") && field.value().equals("GAMES"));
    }
}
