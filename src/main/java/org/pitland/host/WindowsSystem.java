package org.pitland.host;

import java.nio.file.Path;
import java.util.regex.Pattern;

/** Windows, as far as it differs from a system of which Pitland knows nothing. */
final class WindowsSystem extends UnknownSystem {
    /** Such as {@code \\.\PhysicalDrive1} and {@code \\.\E:}. Java adds a backslash to the first. */
    private static final Pattern DEVICE = Pattern.compile("(?i)\\\\\\\\[.?]\\\\[^\\\\]+\\\\?|[a-z]:");

    @Override
    public boolean isUnusableDevice(Path path) {
        return DEVICE.matcher(path.toString()).matches();
    }

    /** A lock forbids reading, even through the locker's other handles, so it must lie where no image has bytes. */
    @Override
    public long firstLockedByte() {
        return Long.MAX_VALUE - 1;
    }

    @Override
    public String withSlashes(String typed) {
        return typed.replace('\\', '/');
    }
}
