package org.pitland.volume.format;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.text.OptionException;

/**
 * One option of a new volume. The command line, the window and the library all build their options from these.
 *
 * @param flags as on the command line; the last is its name
 * @param valueLabel what the help calls its value, such as {@code SIZE}
 * @param choices the usual values as they are typed; empty for free text
 * @param parser reads a typed value, and says in an {@link IllegalArgumentException} what it expects
 */
public record FormatOption<T>(
        List<String> flags,
        Kind kind,
        String valueLabel,
        List<String> choices,
        Function<String, T> parser,
        String help) {
    /** How an option is given. */
    public enum Kind {
        VALUE,
        /** A name that the volume records, which the command line may take in another encoding. */
        TEXT,
        /** A value that may be left out, which then means {@link FormatOption#IMPLIED_COUNT}. */
        OPTIONAL_COUNT,
        /** Given or not. As text it is "yes". */
        FLAG,
        /** Given, refused with {@code --no-}, or left to the format. As text it is "yes" or "no". */
        NEGATABLE_FLAG
    }

    public static final String IMPLIED_COUNT = "2";

    /** {@code flags} are separated by spaces, as in {@code "-l --label"}. */
    public static <T> FormatOption<T> value(String flags, String valueLabel, Function<String, T> parser, String help) {
        return new FormatOption<>(List.of(flags.split(" ", -1)), Kind.VALUE, valueLabel, List.of(), parser, help);
    }

    public static FormatOption<String> text(String flags, String help) {
        return value(flags, "TEXT", text -> text, help).as(Kind.TEXT);
    }

    public static FormatOption<Long> number(String flags, String valueLabel, String help) {
        return value(flags, valueLabel, FormatOption::parseNumber, help);
    }

    public static FormatOption<Boolean> flag(String flags, String help) {
        return value(flags, "", "yes"::equals, help).as(Kind.FLAG);
    }

    public static FormatOption<Boolean> negatable(String flags, String help) {
        return flag(flags, help).as(Kind.NEGATABLE_FLAG).offering("yes", "no");
    }

    /** An option that takes one of some values, each typed as its word in any case. */
    public static <T> FormatOption<T> choice(
            String flags, String valueLabel, List<T> values, Function<T, String> wordFor, String help) {
        List<String> words = values.stream().map(wordFor).toList();
        Function<String, T> parser = text -> values.stream()
                .filter(value -> wordFor.apply(value).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("is '" + text + "', but must be one of "
                        + String.join(", ", words).toLowerCase(Locale.ROOT)));
        return value(flags, valueLabel, parser, help).offering(words.toArray());
    }

    private static long parseNumber(String typed) {
        String digits = typed.replaceAll("[_,\\s]", "").toLowerCase(Locale.ROOT);
        if (!digits.matches("[-+]?\\d{1,18}|0x\\p{XDigit}{1,15}")) {
            throw new IllegalArgumentException("'" + typed + "' is not a number");
        }
        return digits.startsWith("0x") ? Long.decode(digits) : Long.parseLong(digits);
    }

    public FormatOption<T> as(Kind other) {
        return new FormatOption<>(flags, other, valueLabel, choices, parser, help);
    }

    public FormatOption<T> offering(Object... values) {
        return new FormatOption<>(
                flags, kind, valueLabel, Stream.of(values).map(Object::toString).toList(), parser, help);
    }

    /** Such as {@code --label}. Refusals and typed values go by this name. */
    public String name() {
        return flags.get(flags.size() - 1);
    }

    /** The name without its dashes, such as {@code label}. */
    public String key() {
        return name().replaceFirst("^--", "");
    }

    /** Fails, naming this option, unless a condition holds. */
    public void check(boolean holds, String problem) {
        OptionException.check(holds, name(), problem);
    }

    /** Each option is declared once, so it equals only itself. Comparing its parts would slow the start of a command. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}
