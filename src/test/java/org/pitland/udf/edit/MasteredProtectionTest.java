package org.pitland.udf.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.Tag;

class MasteredProtectionTest {
    private static final int SECTOR = 2048;

    @TempDir
    Path folder;

    /** An image with the soft flag alone, as Windows's IMAPI2 masters it. */
    private Path softFlagged() throws IOException {
        Path image =
                Masters.genisoimage(Trees.file(folder.resolve("tree/a"), 10).getParent(), "-udf");
        byte[] bytes = Files.readAllBytes(image);
        for (int at = 0; at < bytes.length; at += SECTOR) {
            Bytes sector = Bytes.of(bytes).slice(at, SECTOR);
            boolean logical = Tag.is(DescriptorType.LOGICAL_VOLUME, sector);
            if (logical || Tag.is(DescriptorType.FILE_SET, sector)) {
                GroupField domain = logical ? LogicalVolumeDescriptor.DOMAIN : FileSetDescriptor.DOMAIN;
                EntityId.DOMAIN_FLAGS.set(domain.in(sector), EntityId.SOFT_PROTECT);
                Tag.updateChecksums(sector);
            }
        }
        return Files.write(image, bytes);
    }

    @Test
    void aMasteringToolsSoftFlagStaysAndStopsNoEdit() throws IOException {
        Path image = softFlagged();
        Pitland.run("add", image, Trees.file(folder.resolve("large"), 1_000_000));
        Pitland.run("label", image, "Other");
        Pitland.run("mkdir", image, "more");
        assertThat(Peers.program("udfinfo", image).facts())
                .containsEntry("softwriteprotect", "yes")
                .containsEntry("hardwriteprotect", "no")
                .containsEntry("numfiles", "2");
    }

    @Test
    void theUsersSoftFlagStopsEditsUntilItIsLifted() throws IOException {
        Path flagged = softFlagged();
        Pitland.run("protect", flagged, "soft");
        Path created = folder.resolve("created.iso");
        Pitland.run("create", "--read-only", created, folder.resolve("tree"));
        for (Path image : List.of(flagged, created)) {
            Pitland.refuses(image, List.of("mkdir", image, "more"), "soft write-protected");
            Pitland.run("protect", image, "none");
            Pitland.run("mkdir", image, "more");
        }
    }
}
