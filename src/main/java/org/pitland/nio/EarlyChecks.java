package org.pitland.nio;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pitland.text.Sizes;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Refuses a name, a kind of entry or a size when the change is made. Otherwise the volume would refuse only on closing,
 * and all other changes would be lost too. The rules come from the volume's {@link Limits}, and the space is an
 * estimate.
 */
final class EarlyChecks {

    /** The longest target of a symbolic link that Linux can read. */
    private static final int LONGEST_TARGET = 4095;

    /** Kept free for what the estimates leave out, such as a folder's next block or a new allocation table. */
    private static final int RESERVED_BLOCKS = 160;

    /** What a folder spends on a name at most, besides its characters. */
    private static final int NAME_OVERHEAD = 48;

    private final BackingImage backing;

    /** The features that the volume has allowed. Asking again could cost a trial edit each time. */
    private final Set<Limits.Feature> offered = EnumSet.noneOf(Limits.Feature.class);

    private final long free;
    private final long reserve;
    private final boolean reusesSpace;
    private final boolean grows;

    private final Limits limits;

    private long charged;

    EarlyChecks(BackingImage backing) throws IOException {
        this.backing = backing;
        backing.checkWritable();
        limits = backing.volume().limits();
        grows = backing.grows(limits);
        free = limits.freeBytes();
        reserve = Math.min(free / 8, (long) RESERVED_BLOCKS * backing.volume().blockSize());
        reusesSpace = !backing.volume().writeStatus().isWriteOnce();
    }

    void checkName(EntryPath path) throws IOException {
        limits.checkName(path);
    }

    void checkLinkTarget(ImagePath link, ImagePath linkTarget) throws IOException {
        int length = linkTarget.toString().length();
        if (length == 0 || length > LONGEST_TARGET) {
            throw PathFailures.of(link, "a link's target must have 1 to " + LONGEST_TARGET + " characters");
        }
        for (String name : linkTarget.names()) {
            if (!ImagePath.isDots(name)) {
                checkName(EntryPath.ROOT.child(name));
            }
        }
    }

    void checkFeature(Limits.Feature feature, ImagePath path) throws IOException {
        Optional<String> refusal = offered.contains(feature) ? Optional.empty() : limits.refusalOf(feature);
        if (refusal.isPresent()) {
            throw PathFailures.of(path, refusal.get());
        }
        offered.add(feature);
    }

    long costOf(EntryKind kind, long size) {
        return kind == EntryKind.FOLDER
                ? limits.sizeEstimator().ofFolder(List.of())
                : limits.sizeEstimator().ofFile(size);
    }

    /** The bytes that a name takes. The figure is doubled, since a volume may keep a second tree or a mirror. */
    static long costOfName(String name) {
        return 2 * (NAME_OVERHEAD + 2L * name.length());
    }

    /** What removing a saved entry gains. */
    long refundFor(Entry saved) {
        return reusesSpace ? costOf(saved.kind(), saved.size()) : 0;
    }

    /** Counts bytes against the free space, and fails if they do not fit and the image cannot grow. */
    void charge(long bytes, ImagePath path) throws IOException {
        long lack = charged + bytes - (free - reserve);
        if (bytes > 0 && lack > 0 && !grows) {
            boolean canGrow = backing.volume().writeStatus().fixedSizeReason().isEmpty();
            String advice = canGrow ? "; open it with the option 'grow'" : "";
            throw PathFailures.of(path, "no space left in the volume: it is " + Sizes.exact(lack) + " short" + advice);
        }
        charged += bytes;
    }

    void refund(long bytes) {
        charged -= bytes;
    }

    long freeBytes() {
        return Math.max(0, free - charged);
    }
}
