package org.pitland.nio;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;

/** The names that a folder had when the stream was opened. */
final class FolderStream implements DirectoryStream<Path> {
    private final ImagePath folder;
    private final Filter<? super Path> filter;
    private final List<String> names;
    private volatile boolean open = true;
    private boolean iterated;

    FolderStream(PendingTree tree, ImagePath folder, Filter<? super Path> filter) throws IOException {
        this.folder = folder;
        this.filter = requireNonNull(filter);
        names = List.copyOf(tree.children(ResolvedPath.folder(tree, folder)).keySet());
    }

    @Override
    public synchronized Iterator<Path> iterator() {
        if (!open || iterated) {
            throw new IllegalStateException(open ? "a folder's stream has only one iterator" : "the stream is closed");
        }
        iterated = true;
        return names.stream()
                .takeWhile(name -> open && folder.getFileSystem().isOpen())
                .map(folder::resolve)
                .filter(this::accepts)
                .iterator();
    }

    private boolean accepts(Path path) {
        try {
            return filter.accept(path);
        } catch (IOException e) {
            throw new DirectoryIteratorException(e);
        }
    }

    @Override
    public void close() {
        open = false;
    }
}
