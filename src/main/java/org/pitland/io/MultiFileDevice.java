package org.pitland.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Many image files as one device, each in a {@link Segment} of its own. Only a few files are open at a time, so a
 * volume set may have more members than the system allows open files.
 */
public final class MultiFileDevice implements OpenDevice {
    /** Opens one of the files. */
    @FunctionalInterface
    public interface Opener {
        FileDevice open(Path path) throws IOException;
    }

    private interface Access {
        void run(int segment, long position, int done, int length) throws IOException;
    }

    private static final int MAX_OPEN_FILES = 4;

    private final List<Path> paths;
    private final List<Segment> segments = new ArrayList<>();
    private final NavigableMap<Long, Integer> byStart = new TreeMap<>();
    private final Opener opener;

    /** The first file stays open throughout, because closing any handle of a file gives up the lock on it. */
    private final FileDevice first;

    private final Map<Integer, FileDevice> openFiles = new LinkedHashMap<>(MAX_OPEN_FILES, 0.75f, true);
    private final Set<FileDevice> unsynced = new HashSet<>();

    public MultiFileDevice(List<Path> paths, Opener opener) throws IOException {
        this.paths = paths;
        this.opener = opener;
        for (Path path : paths) {
            Segment segment = Segment.after(segments, String.valueOf(path.getFileName()), Files.size(path));
            byStart.put(segment.range().start(), segments.size());
            segments.add(segment);
        }
        first = opener.open(paths.get(0));
    }

    @Override
    public List<Segment> segments() {
        return segments;
    }

    @Override
    public long size() {
        return segments.get(segments.size() - 1).range().end();
    }

    private FileDevice file(int segment) throws IOException {
        FileDevice file = segment == 0 ? first : openFiles.get(segment);
        if (file == null) {
            if (openFiles.size() == MAX_OPEN_FILES - 1) {
                try (FileDevice eldest = requireNonNull(
                        openFiles.remove(openFiles.keySet().iterator().next()))) {
                    if (unsynced.remove(eldest)) {
                        eldest.sync();
                    }
                }
            }
            file = opener.open(paths.get(segment));
            openFiles.put(segment, file);
        }
        return file;
    }

    /**
     * Splits a range among the segments that it touches. The padding between segments belongs to no file, and is
     * skipped.
     */
    private void forEachPart(long position, int length, Access access) throws IOException {
        TruncatedException.check(position, length, size());
        ByteRange wanted = new ByteRange(position, length);
        for (int i = requireNonNull(byStart.floorEntry(position)).getValue();
                i < segments.size() && segments.get(i).range().start() < wanted.end();
                i++) {
            ByteRange part = segments.get(i).range().intersect(wanted);
            if (part.length() > 0) {
                access.run(i, part.start() - segments.get(i).range().start(), (int) (part.start() - position), (int)
                        part.length());
            }
        }
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        Fill.ZEROS.read(0, target, start, length);
        forEachPart(position, length, (segment, at, done, part) -> file(segment).read(at, target, start + done, part));
    }

    @Override
    public void write(long position, byte[] source, int start, int length) throws IOException {
        forEachPart(position, length, (segment, at, done, part) -> {
            FileDevice file = file(segment);
            unsynced.add(file);
            file.write(at, source, start + done, part);
        });
    }

    @Override
    public boolean isResizable() {
        return false;
    }

    @Override
    public void resize(long size) throws IOException {
        if (size != size()) {
            throw new RefusedException("a volume set grows by gaining a member");
        }
    }

    @Override
    public void sync() throws IOException {
        for (FileDevice file : unsynced) {
            file.sync();
        }
        unsynced.clear();
    }

    @Override
    public void close() throws IOException {
        try (first) {
            for (FileDevice file : openFiles.values()) {
                file.close();
            }
        }
    }
}
