package org.pitland.nio;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.util.Map;

/**
 * Opens disc images as file systems.
 *
 * <p>Nothing is written to the image before {@link FileSystem#close}, which saves all changes or none. Until then new
 * content waits in a temporary file. The file system is closed even if saving fails. It may be used by many threads.
 *
 * <p>{@link FileSystems#newFileSystem(Path, Map)} gives the same file system, but asks other providers too and cannot
 * say why a file is no image.
 */
public final class Images {
    private static final ImageFileSystemProvider PROVIDER = new ImageFileSystemProvider();

    private Images() {}

    /**
     * Opens an image for reading and, where it allows that, for writing.
     *
     * @param image a file, a block device or the folder of a volume set, on the default file system
     * @return the image's tree, which the caller closes
     * @throws IOException if there is no image or it cannot be read; the message says why
     */
    public static FileSystem open(Path image) throws IOException {
        return open(image, Map.of());
    }

    /**
     * Opens or creates an image. Values may be given as text, and other keys are ignored.
     *
     * <ul>
     *   <li>{@code readOnly}: if true, every change is refused.
     *   <li>{@code grow}: if true, a volume of fixed size grows when it is full, as a mastered one always does.
     *   <li>{@code createAs}: if the file is absent or empty, a UDF volume is made for this medium, such as {@code
     *       "dvd"}, {@code "bd"} or {@code "hd"}. It is written on closing.
     *   <li>{@code size}: a new image's size, in bytes or as in {@code "64M"}. Without it the image grows as needed.
     *   <li>{@code label}: a new volume's name.
     * </ul>
     *
     * @param image a file, a block device or the folder of a volume set, on the default file system
     * @param options the keys above
     * @return the image's tree, which the caller closes
     * @throws IllegalArgumentException if an option's value is unfit
     * @throws IOException if there is no image or it cannot be read; the message says why
     */
    public static FileSystem open(Path image, Map<String, ?> options) throws IOException {
        return ImageFileSystem.open(PROVIDER, image, ImageOptions.of(options));
    }

    /**
     * Closes a file system without saving. Closing it afterwards does nothing.
     *
     * @param fileSystem an image's file system
     * @throws ProviderMismatchException if it is of another kind
     * @throws IOException if the image or the temporary file cannot be released
     */
    public static void discard(FileSystem fileSystem) throws IOException {
        if (!(fileSystem instanceof ImageFileSystem image)) {
            throw new ProviderMismatchException(fileSystem + " is not a disc image's file system");
        }
        image.close(false);
    }
}
