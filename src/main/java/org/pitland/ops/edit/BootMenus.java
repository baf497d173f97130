package org.pitland.ops.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.pitland.boot.EfiVolume;
import org.pitland.document.Document;
import org.pitland.document.Transaction;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;

/** Finds the boot menus that look for their disc by its label, and rewrites the label in them. */
final class BootMenus {
    private static final Pattern MENU_NAME = Pattern.compile("(?i).*\\.(cfg|conf|lst)");
    private static final int MAX_BYTES = 1 << 20;

    /** A GRUB command that searches by label. */
    private static final Pattern SEARCH =
            Pattern.compile("(?m)\\bsearch(?:\\.fs_label\\b|\\b[^\\n;]*\\s(?:-l|--label)\\b)[^\\n;]*");

    /** The menus of one volume, each in words, and the steps that give them the new label. */
    record Menus(List<String> titles, Transaction.Steps rewriting) {}

    private BootMenus() {}

    /** The menus that hold the old label. Only a disc with ISO 9660 is searched, since no other boots from such menus. */
    static List<Menus> holding(Volume volume, OverlayDevice device, String oldLabel, String newLabel, Instant now)
            throws IOException {
        List<Menus> menus = new ArrayList<>();
        if (volume.layout().isoSession().isEmpty() || oldLabel.isBlank() || oldLabel.equals(newLabel)) {
            return menus;
        }
        Function<byte[], Optional<byte[]>> relabelling = bytes -> {
            // Latin-1 keeps every byte that is not replaced, whatever the menu's encoding is.
            String text = new String(bytes, ISO_8859_1);
            return Optional.of(rewrite(text, asBytes(oldLabel), asBytes(newLabel)))
                    .filter(rewritten -> !rewritten.equals(text))
                    .map(rewritten -> rewritten.getBytes(ISO_8859_1));
        };
        Map<Entry, byte[]> own = rewrittenIn(volume, relabelling);
        if (!own.isEmpty()) {
            menus.add(new Menus(titlesOf(own, ""), transaction -> transaction.edit(replacing(own, now))));
        }
        // A USB stick boots with the copy of GRUB's menu that the EFI image holds.
        List<BootEntry> entries = volume.bootEntries();
        for (int i = 0; i < entries.size(); i++) {
            int index = i;
            Map<Entry, byte[]> within = rewrittenIn(device, volume, index, entries.get(index), relabelling);
            if (!within.isEmpty()) {
                menus.add(new Menus(titlesOf(within, " in " + EfiVolume.titleOf(entries.get(index))), transaction -> {
                    Volume edited = transaction.volume();
                    transaction.editBootImage(
                            EfiVolume.of(
                                    device, edited, index, edited.bootEntries().get(index)),
                            replacing(within, now));
                }));
            }
        }
        return menus;
    }

    private static Map<Entry, byte[]> rewrittenIn(
            OverlayDevice device,
            Volume outer,
            int index,
            BootEntry entry,
            Function<byte[], Optional<byte[]>> relabelling)
            throws IOException {
        try {
            return entry.platform() == BootEntry.Platform.UEFI
                    ? rewrittenIn(EfiVolume.of(device, outer, index, entry), relabelling)
                    : Map.of();
        } catch (UnreadableException | RefusedException noSoundFat) {
            return Map.of();
        }
    }

    private static Map<Entry, byte[]> rewrittenIn(Volume volume, Function<byte[], Optional<byte[]>> relabelling)
            throws IOException {
        Map<Entry, byte[]> rewritten = new LinkedHashMap<>();
        TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
            if (entry.kind() == EntryKind.FILE
                    && entry.size() <= MAX_BYTES
                    && MENU_NAME.matcher(entry.name()).matches()) {
                relabelling
                        .apply(volume.content(entry).read(0, (int) entry.size()))
                        .ifPresent(bytes -> rewritten.put(entry, bytes));
            }
            return true;
        });
        return rewritten;
    }

    private static List<String> titlesOf(Map<Entry, byte[]> menus, String where) {
        return menus.keySet().stream().map(menu -> menu.path() + where).toList();
    }

    private static Document.Edit replacing(Map<Entry, byte[]> menus, Instant now) {
        return editor -> {
            for (Map.Entry<Entry, byte[]> menu : menus.entrySet()) {
                Entry file = menu.getKey();
                editor.delete(file.path());
                editor.createFile(
                        file.path(),
                        Content.of(menu.getValue()),
                        file.attributes().withTimes(now, now));
            }
        };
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
