package org.pitland.nio;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileStore;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileStoreAttributeView;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pitland.nio.attribute.NamedAttributes;
import org.pitland.volume.report.Summary;

/** The volume of an open image. */
final class ImageFileStore extends FileStore {
    private final ImageFileSystem fileSystem;

    ImageFileStore(ImageFileSystem fileSystem) {
        this.fileSystem = fileSystem;
    }

    private Summary summary() throws IOException {
        return fileSystem.call(FileOperations::summary);
    }

    private String text(Function<Summary, String> part) {
        try {
            return part.apply(summary());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String name() {
        return text(Summary::label);
    }

    @Override
    public String type() {
        return text(Summary::format);
    }

    @Override
    public boolean isReadOnly() {
        return fileSystem.isReadOnly();
    }

    @Override
    public long getTotalSpace() throws IOException {
        return summary().capacity();
    }

    @Override
    public long getUsableSpace() throws IOException {
        return isReadOnly() ? 0 : getUnallocatedSpace();
    }

    @Override
    public long getUnallocatedSpace() throws IOException {
        return summary().free();
    }

    @Override
    public long getBlockSize() throws IOException {
        return summary().blockSize();
    }

    @Override
    public boolean supportsFileAttributeView(Class<? extends FileAttributeView> type) {
        return ImageAttributeView.offers(type);
    }

    @Override
    public boolean supportsFileAttributeView(String name) {
        return NamedAttributes.VIEWS.contains(name);
    }

    @Override
    public <V extends FileStoreAttributeView> @Nullable V getFileStoreAttributeView(Class<V> type) {
        return null;
    }

    @Override
    public Object getAttribute(String attribute) throws IOException {
        return switch (attribute) {
            case "totalSpace" -> getTotalSpace();
            case "usableSpace" -> getUsableSpace();
            case "unallocatedSpace" -> getUnallocatedSpace();
            default -> throw new UnsupportedOperationException("a volume has no attribute '" + attribute + "'");
        };
    }

    @Override
    public String toString() {
        return fileSystem.toString();
    }
}
