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
import org.pitland.boot.FatImage;
import org.pitland.document.Document;
import org.pitland.io.Content;
import org.pitland.io.Slice;
import org.pitland.volume.Lookup;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Finds the boot menus that look for their disc by its label, and rewrites the label in them. */
final class BootMenus {
    private static final Pattern MENU_NAME = Pattern.compile("(?i).*\\.(cfg|conf|lst)");
    private static final int MAX_BYTES = 1 << 20;

    /** A GRUB command that searches by label. */
    private static final Pattern SEARCH =
            Pattern.compile("(?m)\\bsearch(?:\\.fs_label\\b|\\b[^\\n;]*\\s(?:-l|--label)\\b)[^\\n;]*");

    /** The menus of one file or boot image, each in words, and the edit that gives them the new label. */
    record Menus(List<String> titles, Document.Edit rewriting) {}

    private BootMenus() {}

    /** The menus that hold the old label. Only a disc with ISO 9660 is searched, since no other boots from such menus. */
    static List<Menus> holding(Volume volume, Content device, String oldLabel, String newLabel, Instant now)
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
        TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
            if (entry.kind() == EntryKind.FILE && isMenu(entry.name(), entry.size())) {
                relabelling
                        .apply(volume.content(entry).read(0, (int) entry.size()))
                        .ifPresent(bytes -> menus.add(new Menus(
                                List.of(entry.path().toString()),
                                editor -> replace(editor, entry, Content.of(bytes), now))));
            }
            return true;
        });
        List<BootEntry> entries = volume.bootEntries();
        for (int i = 0; i < entries.size(); i++) {
            if (entries.get(i).platform() == BootEntry.Platform.UEFI) {
                inEfiImage(volume, device, entries.get(i), i, relabelling, now).ifPresent(menus::add);
            }
        }
        return menus;
    }

    private static boolean isMenu(String name, long size) {
        return size <= MAX_BYTES && MENU_NAME.matcher(name).matches();
    }

    /** A USB stick boots with the copy of GRUB's menu that the EFI image holds. */
    private static Optional<Menus> inEfiImage(
            Volume volume,
            Content device,
            BootEntry entry,
            int index,
            Function<byte[], Optional<byte[]>> relabelling,
            Instant now)
            throws IOException {
        FatImage fat = FatImage.read(new Slice(device, entry.image().intersect(device.whole())))
                .orElse(null);
        Map<FatImage.FatFile, byte[]> rewritten = new LinkedHashMap<>();
        for (FatImage.FatFile file : fat == null ? List.<FatImage.FatFile>of() : fat.files()) {
            if (fat != null && isMenu(file.path(), file.size())) {
                relabelling.apply(fat.read(file)).ifPresent(bytes -> rewritten.put(file, bytes));
            }
        }
        if (fat == null || rewritten.isEmpty()) {
            return Optional.empty();
        }
        String where = " in " + entry.path().map(EntryPath::toString).orElse("the EFI boot image");
        Entry file =
                entry.path().isPresent() ? Lookup.entry(volume, entry.path().get()) : null;
        return Optional.of(new Menus(
                rewritten.keySet().stream().map(menu -> menu.path() + where).toList(), editor -> {
                    for (Map.Entry<FatImage.FatFile, byte[]> menu : rewritten.entrySet()) {
                        fat.write(menu.getKey(), menu.getValue());
                    }
                    if (file != null) {
                        replace(editor, file, fat.content(), now);
                    } else {
                        editor.boot().set(index, BootEntry.Request.of(entry.platform()), fat.content());
                    }
                }));
    }

    private static void replace(VolumeEditor editor, Entry file, Content content, Instant now) throws IOException {
        editor.delete(file.path());
        editor.createFile(file.path(), content, file.attributes().withTimes(now, now));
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
