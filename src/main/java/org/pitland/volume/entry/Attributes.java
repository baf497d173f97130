package org.pitland.volume.entry;

import java.time.Instant;

/**
 * What an entry records besides its name and content.
 *
 * @param mode the twelve POSIX permission bits
 * @param uid unsigned, or {@link #NO_ID}
 */
public record Attributes(int mode, long uid, long gid, Instant modified, Instant accessed, boolean hidden) {
    public static final long NO_ID = 0xFFFF_FFFFL;

    /** For an entry that is made in the image, and so has no owner. */
    public static Attributes of(int mode, Instant time) {
        return new Attributes(mode, NO_ID, NO_ID, time, time, false);
    }

    public Attributes withMode(int newMode) {
        return new Attributes(newMode, uid, gid, modified, accessed, hidden);
    }

    public Attributes withOwner(long newUid, long newGid) {
        return new Attributes(mode, newUid, newGid, modified, accessed, hidden);
    }

    public Attributes withTimes(Instant newModified, Instant newAccessed) {
        return new Attributes(mode, uid, gid, newModified, newAccessed, hidden);
    }

    public Attributes withHidden(boolean newHidden) {
        return new Attributes(mode, uid, gid, modified, accessed, newHidden);
    }

    /** The mode as ls(1) shows it, such as {@code rwxr-xr-x}. */
    public String modeText() {
        char[] text = "rwxrwxrwx".toCharArray();
        for (int i = 0; i < text.length; i++) {
            if ((mode & 0400 >> i) == 0) {
                text[i] = '-';
            }
        }
        for (int i = 0; i < 3; i++) {
            if ((mode & 04000 >> i) != 0) {
                text[3 * i + 2] = (text[3 * i + 2] == 'x' ? "sst" : "SST").charAt(i);
            }
        }
        return new String(text);
    }
}
