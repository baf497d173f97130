/**
 * Pitland: disc images as {@code java.nio.file} file systems. Start at {@link org.pitland.nio.Images}.
 *
 * <p>The library needs only SLF4J. XZ for Java lets it open xz files. The other modules serve the command line and the
 * window, which are started with {@code --add-modules ALL-MODULE-PATH}.
 *
 * @provides java.nio.file.spi.FileSystemProvider for disc images
 */
module org.pitland {
    requires static atlantafx.base;
    requires static com.fasterxml.jackson.core;
    requires static info.picocli;
    requires static javafx.controls;
    requires static org.controlsfx.controls;
    requires static org.jspecify;
    requires static org.kordamp.ikonli.core;
    requires static org.kordamp.ikonli.materialdesign2;
    requires static org.tukaani.xz;
    requires org.slf4j;

    exports org.pitland.nio;
    exports org.pitland.ui to
            javafx.graphics;

    opens org.pitland.cli to
            info.picocli;

    provides java.nio.file.spi.FileSystemProvider with
            org.pitland.nio.ImageFileSystemProvider;
}
