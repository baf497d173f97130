package org.pitland.udf.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.layout.Bytes;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.MemoryVolume;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.tree.FileTree;

/** Which of an entry's records of its size is believed when they disagree. */
class LengthRulesTest {
    @TempDir
    Path folder;

    private long sizeAfterRepair(int size, BiConsumer<FileEntry, Bytes> damage) throws IOException {
        Path image = Pitland.format(folder, "--size=1M");
        Pitland.run("add", image, Trees.file(folder.resolve("file"), size));
        new Surgery(image).changeEntry("file", damage);
        MemoryVolume disc = MemoryVolume.of(image);
        assertThat(disc.findingCodes()).contains("length-mismatch");

        for (int round = 0; disc.check().repair(MemoryVolume.NOW); round++) {
            assertThat(round).isLessThan(8);
        }

        assertThat(disc.findingCodes()).isEmpty();
        FileTree tree = disc.tree();
        return tree.child(tree.root(), "file").orElseThrow().size();
    }

    @ParameterizedTest
    @CsvSource({"50,100,100,100", "100,50,100,100", "50,100,50,50", "50,100,7,100", "100,50,7,100", "9000,100,9000,100"
    })
    void embeddedDataGetsTheLengthThatTheObjectSizeConfirmsOrElseTheLongerThatFits(
            long information, long embedded, long object, long expected) throws IOException {
        long size = sizeAfterRepair(100, (form, entry) -> {
            form.informationLength.set(entry, information);
            form.descriptorsLength.set(entry, embedded);
            form.objectSize.set(entry, object);
        });
        assertThat(size).isEqualTo(expected);
    }

    @Test
    void aLargeFileThatIsMarkedEmbeddedGetsItsExtentsBack() throws IOException {
        assertThat(sizeAfterRepair(5000, (form, entry) -> IcbTag.setFormCode(entry, AllocationDescriptor.EMBEDDED)))
                .isEqualTo(5000);
    }

    @ParameterizedTest
    @ValueSource(longs = {10, 900_000})
    void theExtentsAreBelievedWhenTheCountOfBlocksFitsThem(long information) throws IOException {
        assertThat(sizeAfterRepair(5000, (form, entry) -> form.informationLength.set(entry, information)))
                .isEqualTo(5000);
    }

    @Test
    void theSizeIsBelievedWhenTheCountOfBlocksFitsIt() throws IOException {
        long size = sizeAfterRepair(5000, (form, entry) -> {
            Bytes descriptor = form.descriptors.in(entry);
            BlockAddress start = AllocationDescriptor.SHORT.read(descriptor, 0).start();
            AllocationDescriptor.SHORT.write(descriptor, FileExtent.recorded(1024, start));
        });
        assertThat(size).isEqualTo(5000);
    }
}
