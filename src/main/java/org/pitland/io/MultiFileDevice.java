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

/** Many image files as one device, with only a few open at once, as a changer has few drives. */
public final class MultiFileDevice implements OpenDevice {
    /** Opens one of the files. */
    @FunctionalInterface
    public interface Loader {
        FileDevice load(Path path) throws IOException;
    }

    private interface Access {
        void run(int surface, long position, int done, int length) throws IOException;
    }

    private static final int DRIVES = 4;

    private final List<Path> paths;
    private final List<Segment> surfaces = new ArrayList<>();
    private final NavigableMap<Long, Integer> byStart = new TreeMap<>();
    private final Loader loader;

    /** It stays loaded, since closing any handle of a file gives up its lock. */
    private final FileDevice first;

    private final Map<Integer, FileDevice> drives = new LinkedHashMap<>(DRIVES, 0.75f, true);
    private final Set<FileDevice> unsynced = new HashSet<>();

    public MultiFileDevice(List<Path> paths, Loader loader) throws IOException {
        this.paths = paths;
        this.loader = loader;
        for (Path path : paths) {
            Segment surface = Segment.after(surfaces, String.valueOf(path.getFileName()), Files.size(path));
            byStart.put(surface.range().start(), surfaces.size());
            surfaces.add(surface);
        }
        first = loader.load(paths.get(0));
    }

    @Override
    public List<Segment> segments() {
        return surfaces;
    }

    @Override
    public long size() {
        return surfaces.get(surfaces.size() - 1).range().end();
    }

    private FileDevice drive(int surface) throws IOException {
        FileDevice drive = surface == 0 ? first : drives.get(surface);
        if (drive == null) {
            if (drives.size() == DRIVES - 1) {
                try (FileDevice eldest =
                        requireNonNull(drives.remove(drives.keySet().iterator().next()))) {
                    if (unsynced.remove(eldest)) {
                        eldest.sync();
                    }
                }
            }
            drive = loader.load(paths.get(surface));
            drives.put(surface, drive);
        }
        return drive;
    }

    /** The gaps between surfaces are passed over. */
    private void forEachPart(long position, int length, Access access) throws IOException {
        TruncatedException.check(position, length, size());
        ByteRange wanted = new ByteRange(position, length);
        for (int i = requireNonNull(byStart.floorEntry(position)).getValue();
                i < surfaces.size() && surfaces.get(i).range().start() < wanted.end();
                i++) {
            ByteRange part = surfaces.get(i).range().intersect(wanted);
            if (part.length() > 0) {
                access.run(i, part.start() - surfaces.get(i).range().start(), (int) (part.start() - position), (int)
                        part.length());
            }
        }
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        Fill.ZEROS.read(0, target, start, length);
        forEachPart(
                position, length, (surface, at, done, part) -> drive(surface).read(at, target, start + done, part));
    }

    @Override
    public void write(long position, byte[] source, int start, int length) throws IOException {
        forEachPart(position, length, (surface, at, done, part) -> {
            FileDevice drive = drive(surface);
            unsynced.add(drive);
            drive.write(at, source, start + done, part);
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
        for (FileDevice drive : unsynced) {
            drive.sync();
        }
        unsynced.clear();
    }

    @Override
    public void close() throws IOException {
        try (first) {
            for (FileDevice drive : drives.values()) {
                drive.close();
            }
        }
    }
}
