package org.pitland.ui.format;

/** The newest UDF revision that each system reads and writes by itself, after the table in mkudffs(8). */
enum OperatingSystem {
    WINDOWS("2.60", "2.50"),
    MACOS("2.60", "2.50"),
    LINUX("2.50", "2.01"),
    WINDOWS_XP("2.01", ""),
    FREEBSD("1.50", ""),
    NETBSD("2.60", "2.60"),
    OPENBSD("2.60", ""),
    SOLARIS("1.50", "1.50"),
    AIX("2.01", "2.01");

    private final String newestRead;
    private final String newestWritten;

    OperatingSystem(String newestRead, String newestWritten) {
        this.newestRead = newestRead;
        this.newestWritten = newestWritten;
    }

    /** A revision always has one digit, a dot and two digits, so revisions compare as text. */
    boolean reads(String revision) {
        return newestRead.compareTo(revision) >= 0;
    }

    boolean writes(String revision) {
        return newestWritten.compareTo(revision) >= 0;
    }
}
