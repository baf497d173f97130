package org.pitland.text;

import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Translates the patterns of {@link FileSystem#getPathMatcher} to regular expressions. */
public final class Glob {
    private final String glob;
    private final StringBuilder regex = new StringBuilder();
    private int at;

    private Glob(String glob) {
        this.glob = glob;
    }

    public static Pattern compile(String glob) {
        Glob translation = new Glob(glob);
        while (translation.at < glob.length()) {
            translation.element();
        }
        return Pattern.compile(translation.regex.toString(), Pattern.DOTALL);
    }

    private void element() {
        if (skip("**")) {
            regex.append(".*");
        } else if (skip("*")) {
            regex.append("[^/]*");
        } else if (skip("?")) {
            regex.append("[^/]");
        } else if (skip("[")) {
            characterClass();
        } else if (skip("{")) {
            alternatives();
        } else {
            skip("\\");
            literal("a character must follow '\\'");
        }
    }

    private void alternatives() {
        regex.append("(?:");
        while (!skip("}")) {
            check(at < glob.length(), "'}' is missing");
            check(!skip("{"), "groups cannot be nested");
            if (skip(",")) {
                regex.append('|');
            } else {
                element();
            }
        }
        regex.append(')');
    }

    private void characterClass() {
        regex.append(skip("!") ? "(?!/)[^" : "(?!/)[");
        check(!skip("]"), "'[]' is empty");
        while (!skip("]")) {
            check(!skip("/"), "'/' cannot stand between brackets");
            int first = literal("']' is missing");
            if (!glob.startsWith("-]", at) && skip("-")) {
                regex.append('-');
                check(literal("']' is missing") >= first, "the range runs backwards");
            }
        }
        regex.append(']');
    }

    private int literal(String ifAtEnd) {
        check(at < glob.length(), ifAtEnd);
        int character = glob.codePointAt(at);
        at += Character.charCount(character);
        regex.append("\\x{").append(Integer.toHexString(character)).append('}');
        return character;
    }

    private boolean skip(String text) {
        boolean present = glob.startsWith(text, at);
        at += present ? text.length() : 0;
        return present;
    }

    private void check(boolean holds, String problem) {
        if (!holds) {
            throw new PatternSyntaxException(problem, glob, at - 1);
        }
    }
}
