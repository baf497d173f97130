package org.pitland.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A host file's size, time and identity. If any of them differs later, the file has been changed or replaced. */
public record FileStamp(
        long size, FileTime modified, @Nullable Object identity) {
    public static FileStamp of(BasicFileAttributes attributes) {
        return new FileStamp(attributes.size(), attributes.lastModifiedTime(), attributes.fileKey());
    }

    public static FileStamp of(Path path) throws IOException {
        return of(Files.readAttributes(path, BasicFileAttributes.class));
    }

    /** Whether the file is still there and as it was. */
    public boolean matches(Path path) throws IOException {
        try {
            return equals(of(path));
        } catch (NoSuchFileException gone) {
            return false;
        }
    }

    // A record's own equals would add some hundredths of a second to the start of every command.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FileStamp stamp
                && stamp.size == size
                && stamp.modified.equals(modified)
                && Objects.equals(stamp.identity, identity);
    }

    @Override
    public int hashCode() {
        return Objects.hash(size, modified, identity);
    }
}
