package org.pitland.ui.kit;

import java.nio.file.Path;
import java.text.MessageFormat;
import java.util.Locale;
import java.util.ResourceBundle;
import org.pitland.text.Text;

/** The window's text, from its resource bundle. */
public final class Messages {
    private static final ResourceBundle BUNDLE = ResourceBundle.getBundle("org.pitland.ui.messages");

    private Messages() {}

    public static String text(String key, Object... arguments) {
        String pattern = BUNDLE.getString(key);
        return arguments.length == 0 ? pattern : MessageFormat.format(pattern, arguments);
    }

    /** The text for a key that comes from a format, or {@code otherwise} if the bundle lacks that key. */
    public static String textOr(String key, String otherwise) {
        return BUNDLE.containsKey(key) ? text(key) : otherwise;
    }

    /** The text under a prefix for an enum's constant: {@code use.data} for {@code DATA}. */
    public static String of(String prefix, Enum<?> constant) {
        return text(prefix + "." + idOf(constant));
    }

    /** A constant as keys, style classes and node IDs spell it: {@code save-as}. */
    public static String idOf(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Capitalises a message that was worded to follow a colon. A leading file name keeps its case. */
    public static String sentence(String message) {
        String words = forWindow(message);
        return words.matches("(?s)[a-z]+( .*)?") ? Character.toUpperCase(words.charAt(0)) + words.substring(1) : words;
    }

    /** Names the window's own commands where a message recommends those of the command line. */
    static String forWindow(String message) {
        return message.replace("'pitland recover'", text("advice.recover"))
                .replace("'pitland check --repair'", text("advice.repair"))
                .replace("--tree iso reads", text("advice.iso"));
    }

    /** A failure as a sentence that can stand alone. */
    public static String sentence(Throwable failure) {
        return sentence(Text.of(failure));
    }

    /** A host file's name without its folder, made safe to show. */
    public static String nameOf(Path file) {
        return Text.printable(String.valueOf(file.getFileName()));
    }
}
