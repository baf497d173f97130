package org.pitland.checksum;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.ExtentContent;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.entry.EntryKind;

/**
 * The checksums of {@code xorriso -md5 on}. A tag is a sector of text with the MD5 of a range of sectors and the place of
 * the next tag: one after the descriptors, one after the directories and one after the session. Before the last lies an
 * array with the MD5 of the session and of each file, which an attribute of the root points to.
 */
record XorrisoTags(IsoImage iso, List<ChecksumTag> tags) implements EmbeddedChecksum {
    private static final Pattern TAG = Pattern.compile(
            "(libisofs_(?:rlsb32_|sb_|tree_)?checksum_tag_v1 pos=(\\d{1,10}) range_start=(\\d{1,10}) range_size=(\\d{1,10})(?: (next|session_start)=(\\d{1,10}))? md5=)\\p{XDigit}{32} self=\\p{XDigit}{32}");

    /** The attribute isofs.ca: the session's first sector, the array's sector and its number of entries, each of 4 bytes. */
    private static final Pattern ARRAY =
            Pattern.compile("(?s)\\x03\\x04ca\\x00.\\x04(.{4})\\x04(.{4})\\x04(.{4})\\x01\\x10MD5");

    /** The attribute isofs.cx: the index of a file's entry in that array. */
    private static final Pattern INDEX = Pattern.compile("(?s)\\x03\\x04cx\\x00\\x04(.{4})");

    /** The first tag of a session lies within this many sectors of its start. */
    private static final int SEARCHED = 32;

    private static final int MD5_BYTES = 16;

    record ChecksumTag(long sector, String head, ByteRange covered, String link, long target) {}

    static Optional<EmbeddedChecksum> in(IsoImage iso) throws IOException {
        List<ChecksumTag> tags = new ArrayList<>();
        Optional<ChecksumTag> next = firstTagOf(iso.device(), iso.start());
        while (next.isPresent()) {
            ChecksumTag tag = next.get();
            tags.add(tag);
            next = (tag.link.equals("next") ? tagAt(iso.device(), tag.target) : firstTagOf(iso.device(), tag.target))
                    .filter(found -> !tag.link.isEmpty() && found.sector > tag.sector);
        }
        Matcher array = ARRAY.matcher(rootAttributes(iso));
        return !tags.isEmpty() || (array.find() && numberIn(array.group(3)) > 0)
                ? Optional.of(new XorrisoTags(iso, tags))
                : Optional.empty();
    }

    private static IsoEntry rootOf(IsoImage iso) throws IOException {
        return iso.directory(iso.primary(), iso.primary().rootSector())
                .entries()
                .get(0);
    }

    private static String rootAttributes(IsoImage iso) throws IOException {
        return Bytes.joining(rootOf(iso).systemUse()).text(ISO_8859_1);
    }

    private static Optional<ChecksumTag> firstTagOf(Content device, long session) throws IOException {
        Optional<ChecksumTag> tag = Optional.empty();
        for (long sector = session + IsoDescriptor.FIRST_SECTOR;
                tag.isEmpty() && sector < session + SEARCHED;
                sector++) {
            tag = tagAt(device, sector);
        }
        return tag;
    }

    private static Optional<ChecksumTag> tagAt(Content device, long sector) throws IOException {
        Matcher tag = TAG.matcher(Bytes.readAtMost(device, sector * SECTOR, 256).text(ISO_8859_1));
        if (!tag.lookingAt() || Long.parseLong(tag.group(2)) != sector) {
            return Optional.empty();
        }
        ByteRange covered = new ByteRange(Long.parseLong(tag.group(3)) * SECTOR, Long.parseLong(tag.group(4)) * SECTOR)
                .intersect(new ByteRange(0, sector * SECTOR));
        return Optional.of(new ChecksumTag(
                sector,
                tag.group(1),
                covered,
                Objects.toString(tag.group(5), ""),
                tag.group(6) == null ? 0 : Long.parseLong(tag.group(6))));
    }

    @Override
    public String title() {
        return "xorriso's checksum tags";
    }

    @Override
    public Optional<String> loss() {
        return !tags.isEmpty() && tags.get(tags.size() - 1).link.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "xorriso's checksums are removed, since a part of them has gone with the image's unused space");
    }

    /** xorriso takes an image without tags, but not one with only some. It does not look for an array without entries. */
    private void remove() throws IOException {
        OverlayDevice device = iso.device();
        for (ChecksumTag tag : tags) {
            device.erase(new ByteRange(tag.sector * SECTOR, SECTOR));
        }
        IsoEntry root = rootOf(iso);
        List<ByteRange> areas = new ArrayList<>(root.areas().keySet());
        areas.add(new ByteRange(root.offset(), root.first().length()));
        for (ByteRange area : areas) {
            Matcher array = ARRAY.matcher(
                    Bytes.readAtMost(device, area.start(), area.length()).text(ISO_8859_1));
            if (array.find()) {
                device.write(area.start() + array.start(3), new byte[Integer.BYTES]);
            }
        }
    }

    @Override
    public void renew(Progress progress) throws IOException {
        OverlayDevice device = iso.device();
        if (loss().isPresent()) {
            remove();
            return;
        }
        for (ChecksumTag tag : tags) {
            if (tag.link.isEmpty()) {
                renewArray(tag, progress);
            }
            String text = tag.head + Digests.hexOf("MD5", new Slice(device, tag.covered), progress);
            device.update(
                    tag.sector * SECTOR,
                    (text + " self=" + Digests.hexOf("MD5", Content.of(text.getBytes(ISO_8859_1)), Progress.NONE))
                            .getBytes(ISO_8859_1));
        }
    }

    /** The array's first entry is the sum of the session up to the array, and its last is the sum of the other entries. */
    private void renewArray(ChecksumTag last, Progress progress) throws IOException {
        OverlayDevice device = iso.device();
        Matcher attribute = ARRAY.matcher(rootAttributes(iso));
        if (!attribute.find()) {
            return;
        }
        long[] numbers = IntStream.rangeClosed(1, 3)
                .mapToLong(group -> numberIn(attribute.group(group)))
                .toArray();
        ByteRange entries = new ByteRange(numbers[1] * SECTOR, (numbers[2] - 1) * MD5_BYTES);
        if (numbers[0] <= numbers[1] && entries.length() > 0 && entries.end() + MD5_BYTES <= last.sector * SECTOR) {
            renewSumsOfFiles(entries, progress);
            device.update(
                    entries.start(),
                    Digests.of(
                            "MD5",
                            new Slice(device, ByteRange.between(numbers[0] * SECTOR, entries.start())),
                            progress));
            device.update(entries.end(), Digests.of("MD5", new Slice(device, entries), progress));
        }
    }

    private static long numberIn(String bytes) {
        return Integer.toUnsignedLong(
                ByteBuffer.wrap(bytes.getBytes(ISO_8859_1)).getInt());
    }

    /** A new file has no sum. One that keeps its record but has been written to, as by a replacement in place, needs a new one. */
    private void renewSumsOfFiles(ByteRange array, Progress progress) throws IOException {
        OverlayDevice device = iso.device();
        Deque<Long> folders = new ArrayDeque<>(List.of(iso.primary().rootSector()));
        Set<Long> seen = new HashSet<>(folders);
        while (!folders.isEmpty()) {
            for (IsoEntry entry : iso.directory(iso.primary(), folders.pop()).entries()) {
                Matcher index = INDEX.matcher(Bytes.joining(entry.systemUse()).text(ISO_8859_1));
                if (entry.kind() == EntryKind.FOLDER && seen.add(entry.directorySector())) {
                    folders.push(entry.directorySector());
                } else if (index.find()
                        && entry.ranges().stream()
                                .anyMatch(range -> !device.changedRanges(range).isEmpty())) {
                    long at = array.start() + numberIn(index.group(1)) * MD5_BYTES;
                    if (array.contains(at)) {
                        device.update(at, Digests.of("MD5", new ExtentContent(device, entry.ranges()), progress));
                    }
                }
            }
        }
    }
}
