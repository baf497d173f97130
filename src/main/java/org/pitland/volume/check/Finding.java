package org.pitland.volume.check;

import java.util.Locale;
import java.util.Optional;

/**
 * Something wrong or odd in an image.
 *
 * @param code stable, for scripts
 * @param offset of the bytes concerned, in the image
 * @param fix what repair would do, if it can do anything
 */
public record Finding(
        String code, Severity severity, long offset, String clause, String message, Optional<String> fix) {
    /** In rising order. */
    public enum Severity {
        NOTE,
        /** A quirk or a lost spare copy; no data is at risk. */
        WARNING,
        /** Endangers data or stops a reader. */
        ERROR
    }

    public Finding(String code, Severity severity, long offset, String clause, String message) {
        this(code, severity, offset, clause, message, Optional.empty());
    }

    /** A constant's name as scripts see it: in lower case, with hyphens. */
    public static String codeOf(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    public Finding withFix(String words) {
        return new Finding(code, severity, offset, clause, message, Optional.of(words));
    }

    public Finding withClause(String other) {
        return new Finding(code, severity, offset, other, message, fix);
    }

    /** The same finding, but only a warning if the circumstances make it harmless. */
    public Finding harmlessIf(boolean harmless) {
        return harmless && isError() ? withSeverity(Severity.WARNING) : this;
    }

    public Finding withSeverity(Severity other) {
        return new Finding(code, other, offset, clause, message, fix);
    }

    public Finding withoutFix() {
        return new Finding(code, severity, offset, clause, message);
    }

    /**
     * The same finding for a volume that starts at {@code origin} of a larger device, with words before its message.
     */
    public Finding moved(long origin, String prefix) {
        return new Finding(code, severity, offset + origin, clause, prefix + message, fix);
    }
}
