package org.pitland.nio;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.Slice;
import org.pitland.text.Sizes;
import org.pitland.text.Text;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Refuses at once what the volume would refuse on closing, when it would cost all other changes too: names, kinds of
 * entries and space. It asks the engine, and so knows no format.
 */
final class EarlyChecks {
    /** What not every format has. */
    enum Feature {
        FOLDER,
        SYMBOLIC_LINK,
        HARD_LINK
    }

    /** As on Linux, which could not read a longer one. */
    private static final int LONGEST_TARGET = 4095;

    /** Kept free for what the estimates leave out, such as a folder's next block or a new allocation table. */
    private static final int RESERVED_BLOCKS = 160;

    /** What a folder spends on a name at most, besides its characters. */
    private static final int NAME_OVERHEAD = 48;

    private final BackingImage target;
    private final Set<Feature> proven = EnumSet.noneOf(Feature.class);
    private final long free;
    private final long reserve;
    private final boolean reusesSpace;

    /** Its edit is over, but it still answers what does not depend on the volume's state. */
    private final VolumeEditor rules;

    private long charged;
    private @Nullable Boolean grows;

    EarlyChecks(BackingImage target) throws IOException {
        this.target = target;
        target.checkWritable();
        List<VolumeEditor> editors = new ArrayList<>();
        long[] freeBytes = {0};
        target.rehearse(editor -> {
            editors.add(editor);
            freeBytes[0] = editor.freeBytes();
        });
        rules = editors.get(0);
        free = freeBytes[0];
        reserve = Math.min(free / 8, (long) RESERVED_BLOCKS * target.volume().blockSize());
        reusesSpace = !target.volume().isWriteOnce();
    }

    /** A name that nothing in a folder has, short enough for every format. */
    static EntryPath unusedName(VolumeEditor editor, EntryPath folder, int firstNumber) throws IOException {
        for (int number = firstNumber; ; number++) {
            EntryPath path = folder.child("tmp" + number);
            if (editor.find(path).isEmpty()) {
                return path;
            }
        }
    }

    void checkName(EntryPath path) throws IOException {
        rules.checkName(path);
    }

    void checkLinkTarget(ImagePath link, ImagePath linkTarget) throws IOException {
        int length = linkTarget.toString().length();
        if (length == 0 || length > LONGEST_TARGET) {
            throw Failures.of(link, "a link's target must have 1 to " + LONGEST_TARGET + " characters");
        }
        for (String name : linkTarget.names()) {
            if (!ImagePath.isDots(name)) {
                checkName(EntryPath.ROOT.child(name));
            }
        }
    }

    void checkFeature(Feature feature, ImagePath path) throws IOException {
        if (proven.contains(feature)) {
            return;
        }
        try {
            target.rehearse(editor -> use(feature, editor));
            proven.add(feature);
        } catch (NoSpaceException full) {
            // Pending deletions may make room, and charge() judges that.
            proven.add(feature);
        } catch (FileSystemException refusal) {
            throw Failures.of(path, Objects.requireNonNullElse(refusal.getReason(), Text.of(refusal)), refusal);
        }
    }

    private void use(Feature feature, VolumeEditor editor) throws IOException {
        EntryPath path = unusedName(editor, EntryPath.ROOT, 0);
        Attributes attributes = Attributes.of(0755, target.now());
        switch (feature) {
            case FOLDER -> editor.createFolder(path, attributes);
            case SYMBOLIC_LINK -> editor.createSymbolicLink(path, "target", attributes);
            case HARD_LINK -> {
                editor.createFile(path, zeros(target.volume().blockSize()), attributes);
                editor.createHardLink(unusedName(editor, EntryPath.ROOT, 0), path);
            }
        }
    }

    private static Content zeros(long size) {
        return new Slice(Fill.ZEROS, new ByteRange(0, size));
    }

    long costOf(EntryKind kind, long size) {
        return kind == EntryKind.FOLDER
                ? rules.sizeEstimator().ofFolder(List.of())
                : rules.sizeEstimator().ofFile(size);
    }

    /** Doubled, since a volume may keep a second tree or a mirror. */
    static long costOfName(String name) {
        return 2 * (NAME_OVERHEAD + 2L * name.length());
    }

    /** What removing a saved entry gains. */
    long refundFor(Entry saved) {
        return reusesSpace ? costOf(saved.kind(), saved.size()) : 0;
    }

    /** Takes bytes from the free space, unless they are not there. */
    void charge(long bytes, ImagePath path) throws IOException {
        long lack = charged + bytes - (free - reserve);
        if (bytes > 0 && lack > 0 && !grows()) {
            throw Failures.of(
                    path,
                    "no space left in the volume: it is " + Sizes.exact(lack)
                            + " short"
                            + (target.volume().fixedSizeReason().isEmpty() ? "; open it with the option 'grow'" : ""));
        }
        charged += bytes;
    }

    void refund(long bytes) {
        charged -= bytes;
    }

    long freeBytes() {
        return Math.max(0, free - charged);
    }

    private boolean grows() throws IOException {
        if (grows == null) {
            try {
                target.rehearse(editor -> editor.createFile(
                        unusedName(editor, EntryPath.ROOT, 0),
                        zeros(free + Content.CHUNK),
                        Attributes.of(0644, target.now())));
                grows = true;
            } catch (NoSpaceException | FileSystemException tooLarge) {
                grows = false;
            }
        }
        return grows;
    }
}
