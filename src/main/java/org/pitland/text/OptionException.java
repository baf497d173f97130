package org.pitland.text;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An option's value, or a combination of options, is impossible. */
public final class OptionException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String option;
    private final String problem;

    public OptionException(String option, String problem) {
        super(option + ": " + problem);
        this.option = option;
        this.problem = problem;
    }

    public static void check(boolean holds, String option, String problem) {
        if (!holds) {
            throw new OptionException(option, problem);
        }
    }

    /** Reads an option's value, so that a refusal names the option. */
    public static <T> T parse(String option, String text, Function<String, T> reader) {
        try {
            return reader.apply(text);
        } catch (IllegalArgumentException e) {
            OptionException named = new OptionException(option, String.valueOf(e.getMessage()));
            named.initCause(e);
            throw named;
        }
    }

    public static <T> T parse(String option, @Nullable String text, Function<String, T> reader, T ifAbsent) {
        return text == null ? ifAbsent : parse(option, text, reader);
    }

    /** As on the command line, such as {@code --udfrev}. */
    public String option() {
        return option;
    }

    public String problem() {
        return problem;
    }
}
