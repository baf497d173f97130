package org.pitland.ops.transfer;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.pitland.host.Exit;
import org.pitland.host.HostFolder;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DiskFullException;
import org.pitland.io.FileDevice;
import org.pitland.io.Progress;
import org.pitland.io.Transfer;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;

/** Makes single files, links and folders on the host. Nothing is ever written through a link. */
public final class HostWriter {

    private final boolean posix;
    private final Map<Path, Integer> newFileModes = new ConcurrentHashMap<>();

    public HostWriter(Path target) {
        posix = target.getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    /**
     * Writes a file that must not exist. A failure leaves no part of it. A long file takes its name only when it is whole,
     * so that not even a program that is killed leaves it cut.
     */
    public void writeFile(Path path, Content content, Progress progress) throws IOException {
        Exit.waitsFor(progress, watched -> {
            if (content.size() <= Content.CHUNK) {
                writeNew(path, content, watched);
                return;
            }
            Path partial = partialFor(path);
            try {
                writeNew(partial, content, watched);
                Files.move(partial, path);
            } catch (DiskFullException full) {
                throw full.about(path);
            } finally {
                Files.deleteIfExists(partial);
            }
        });
    }

    /** A free name to write a file under. It is the same in each run, so that a run removes what a killed one has left. */
    static Path partialFor(Path path) throws IOException {
        Path partial = path.resolveSibling("." + HostFolder.shortened(path, 200) + ".pitland-part");
        Files.deleteIfExists(partial);
        return partial;
    }

    static void writeNew(Path path, Content content, Progress progress) throws IOException {
        FileDevice file = FileDevice.createNew(path);
        try (file) {
            new Transfer(progress, "", content.size())
                    .blankFrom(0)
                    .copy(content, 0, file, new ByteRange(0, content.size()));
        } catch (IOException | RuntimeException e) {
            Files.deleteIfExists(path);
            throw e;
        }
    }

    /** Whether the host already has this entry at a path. */
    static boolean holds(Path path, Volume volume, Entry entry) throws IOException {
        if (entry.kind() == EntryKind.SYMBOLIC_LINK) {
            return Files.isSymbolicLink(path)
                    && Files.readSymbolicLink(path).toString().equals(volume.linkTarget(entry));
        }
        if (entry.kind() != EntryKind.FILE
                || !Files.isRegularFile(path, NOFOLLOW_LINKS)
                || Files.size(path) != entry.size()) {
            return false;
        }
        try (FileDevice file = FileDevice.openForReading(path)) {
            return volume.content(entry).sameAs(file, Progress.NONE);
        }
    }

    /** Sets the times and permissions of a path in a folder. Setuid and setgid files are not made, since the owner is not kept. */
    public void setAttributes(Path folder, Path path, Entry entry) throws IOException {
        Attributes attributes = entry.attributes();
        // Not following links costs a system call, so it is asked for only where the path is a link.
        LinkOption[] care =
                entry.kind() == EntryKind.SYMBOLIC_LINK ? new LinkOption[] {NOFOLLOW_LINKS} : new LinkOption[0];
        Files.getFileAttributeView(path, BasicFileAttributeView.class, care)
                .setTimes(FileTime.from(attributes.modified()), FileTime.from(attributes.accessed()), null);
        if (posix && entry.kind() != EntryKind.SYMBOLIC_LINK) {
            int mode = attributes.mode() & (entry.isFolder() ? 07777 : 01777);
            // Writers that know no owners often leave the owner's bits empty.
            if (attributes.uid() == Attributes.NO_ID) {
                mode |= entry.isFolder() ? 0500 : 0400;
            }
            if (entry.isFolder() || mode != modeOfNewFileLike(folder, path)) {
                Files.setAttribute(path, "unix:mode", mode);
            }
        }
    }

    /** The mode that the system gives new files in a folder, learnt from a file that has just been made there. */
    private int modeOfNewFileLike(Path folder, Path file) throws IOException {
        Integer mode = newFileModes.get(folder);
        if (mode == null) {
            mode = (Integer) Files.getAttribute(file, "unix:mode") & 07777;
            newFileModes.put(folder, mode);
        }
        return mode;
    }
}
