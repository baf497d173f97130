package org.pitland.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ReadOnlyFileSystemException;
import java.nio.file.spi.FileSystemProvider;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.nio.ImageFileSystemProvider;
import org.pitland.nio.Images;

/** Programs that were compiled against the released {@code org.pitland.nio} still link and run. */
class LibraryApiTest {
    private static final int MEBIBYTE = 1 << 20;

    private Path image;

    @BeforeEach
    void createImage(@TempDir Path folder) throws IOException {
        image = folder.resolve("notes.img");
        try (FileSystem disc = Images.open(image, Map.of("createAs", "hd", "size", "1M", "label", "Notes"))) {
            Files.writeString(disc.getPath("/a.txt"), "alpha");
        }
    }

    @Test
    void imagesKeepsItsSignatures() {
        assertThat(Images.class).isPublic();
        assertThat(Stream.of(Images.class.getMethods()).map(Method::toGenericString))
                .contains(
                        "public static java.nio.file.FileSystem org.pitland.nio.Images.open(java.nio.file.Path)"
                                + " throws java.io.IOException",
                        "public static java.nio.file.FileSystem org.pitland.nio.Images.open(java.nio.file.Path,"
                                + "java.util.Map<java.lang.String, ?>) throws java.io.IOException",
                        "public static void org.pitland.nio.Images.discard(java.nio.file.FileSystem)"
                                + " throws java.io.IOException");
    }

    @Test
    void theProviderIsPublicAndInstalledUnderItsScheme() throws IOException {
        assertThat(new ImageFileSystemProvider().getScheme()).isEqualTo("pitland");
        assertThat(FileSystemProvider.installedProviders()).hasAtLeastOneElementOfType(ImageFileSystemProvider.class);

        String uri = "pitland:" + image.toUri();
        try (FileSystem disc = FileSystems.newFileSystem(URI.create(uri), Map.of())) {
            assertThat(Files.readString(Path.of(URI.create(uri + "!/a.txt")))).isEqualTo("alpha");
            assertThat(disc.supportedFileAttributeViews()).contains("basic", "owner", "posix");
        }
        try (FileSystem disc = FileSystems.newFileSystem(image)) {
            assertThat(Files.readString(disc.getPath("/a.txt"))).isEqualTo("alpha");
        }
    }

    @Test
    void createAsTakesASizeAndALabel() throws IOException {
        assertThat(image).hasSize(MEBIBYTE);
        try (FileSystem disc = Images.open(image)) {
            assertThat(Files.getFileStore(disc.getPath("/")).name()).isEqualTo("Notes");
        }
    }

    @Test
    void readOnlyRefusesChangesAsABooleanOrAsText() throws IOException {
        for (Object value : new Object[] {true, "true"}) {
            try (FileSystem disc = Images.open(image, Map.of("readOnly", value, "anUnknownKey", 1))) {
                assertThatThrownBy(() -> Files.delete(disc.getPath("/a.txt")))
                        .isInstanceOf(ReadOnlyFileSystemException.class);
            }
        }
    }

    @Test
    void growLetsAFullVolumeGrow() throws IOException {
        byte[] large = new byte[2 * MEBIBYTE];
        FileSystem fixed = Images.open(image);
        assertThatIOException().isThrownBy(() -> Files.write(fixed.getPath("/large"), large));
        Images.discard(fixed);

        try (FileSystem disc = Images.open(image, Map.of("grow", true))) {
            Files.write(disc.getPath("/large"), large);
        }
        assertThat(Files.size(image)).isGreaterThan(large.length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"readOnly", "grow", "createAs", "size"})
    void anUnfitValueIsAnIllegalArgument(String key) {
        assertThatIllegalArgumentException().isThrownBy(() -> Images.open(image, Map.of(key, "nonsense")));
    }
}
