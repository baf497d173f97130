package org.pitland.ops.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.pitland.io.Content;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;

/** Finds the boot menus that look for their disc by its label, and rewrites the label in them. */
final class BootMenus {
    private static final Pattern MENU_NAME = Pattern.compile("(?i).*\\.(cfg|conf|lst)");
    private static final int MAX_BYTES = 1 << 20;

    /** A GRUB command that searches by label. */
    private static final Pattern SEARCH =
            Pattern.compile("(?m)\\bsearch(?:\\.fs_label\\b|\\b[^\\n;]*\\s(?:-l|--label)\\b)[^\\n;]*");

    /** A menu, and its text with the new label. */
    record Menu(Entry file, Content rewritten) {}

    private BootMenus() {}

    /** The menus that hold the old label. Only a disc with ISO 9660 is searched, since no other boots from such menus. */
    static List<Menu> holding(Volume volume, String oldLabel, String newLabel) throws IOException {
        List<Menu> menus = new ArrayList<>();
        if (volume.layout().isoSession().isEmpty() || oldLabel.isBlank() || oldLabel.equals(newLabel)) {
            return menus;
        }
        TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
            if (entry.kind() == EntryKind.FILE
                    && entry.size() <= MAX_BYTES
                    && MENU_NAME.matcher(entry.name()).matches()) {
                // Latin-1 keeps every byte that is not replaced, whatever the menu's encoding is.
                String text = new String(volume.content(entry).read(0, (int) entry.size()), ISO_8859_1);
                String rewritten = rewrite(text, asBytes(oldLabel), asBytes(newLabel));
                if (!rewritten.equals(text)) {
                    menus.add(new Menu(entry, Content.of(rewritten.getBytes(ISO_8859_1))));
                }
            }
            return true;
        });
        return menus;
    }

    private static String asBytes(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    static String rewrite(String text, String oldLabel, String newLabel) {
        // In a kernel's argument, any character may be written as \x20 is, and GRUB's menus may double that backslash.
        String spelled = oldLabel.chars()
                .mapToObj(c -> "(?:" + Pattern.quote(Character.toString(c)) + "|\\\\{1,2}(?i:x"
                        + HexFormat.of().toHexDigits((byte) c) + "))")
                .collect(Collectors.joining());
        String inArguments = Pattern.compile("((?i:label=|/by-label/)[\"']?)(" + spelled + ")(?![^\\s\"':/,;])")
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1) + escaped(newLabel, found.group(2).contains("\\\\") ? "\\\\" : "\\")));
        Pattern word = Pattern.compile("(?<=\\s)([\"']?)" + Pattern.quote(oldLabel) + "\\1(?!\\S)");
        return SEARCH.matcher(inArguments)
                .replaceAll(command -> Matcher.quoteReplacement(word.matcher(command.group())
                        .replaceAll(found -> Matcher.quoteReplacement(quoted(newLabel, found.group(1))))));
    }

    /** A label as udev writes it in a device's name. */
    private static String escaped(String label, String backslash) {
        return label.chars()
                .mapToObj(c -> c > 0x7F || Character.toString(c).matches("[\\w#+.:=@-]")
                        ? Character.toString(c)
                        : backslash + "x" + HexFormat.of().toHexDigits((byte) c))
                .collect(Collectors.joining());
    }

    /** A label as one word of a GRUB command, in the quotes that the old label had if those will do. */
    private static String quoted(String label, String quote) {
        boolean fits = label.matches(quote.isEmpty() ? "[\\w.+-]+" : "[^\"'$\\\\]*");
        return fits ? quote + label + quote : "'" + label.replace("'", "'\\''") + "'";
    }
}
