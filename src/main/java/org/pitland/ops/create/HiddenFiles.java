package org.pitland.ops.create;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pitland.document.Document;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.ops.transfer.Notice;
import org.pitland.text.Text;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Entry;

/** Mastering programs can hide a file from some of a disc's trees. A copy of one tree lacks the files that only the others have. */
final class HiddenFiles {
    private HiddenFiles() {}

    /** A notice for each other tree that names data which the open tree does not. */
    static List<Notice> leftOutOf(Document image) throws IOException {
        List<VolumeChoice.Alternative> trees = image.volume().history().alternatives().stream()
                .filter(other -> other.choice().tree().isPresent())
                .toList();
        List<Notice> notices = new ArrayList<>();
        if (trees.size() < 2) {
            return notices;
        }
        Set<Long> known = new HashSet<>(TreeWalk.filesByStart(image.volume()).keySet());
        image.references().catalog().ifPresent(catalog -> known.add(catalog.sector() * IsoDescriptor.SECTOR));
        for (VolumeChoice.Alternative tree : trees) {
            List<String> paths = new ArrayList<>();
            for (Map.Entry<Long, Entry> file : filesOf(image, tree).entrySet()) {
                if (known.add(file.getKey())
                        && image.volume().find(file.getValue().path()).isEmpty()) {
                    paths.add(file.getValue().path().toString());
                }
            }
            if (!paths.isEmpty()) {
                notices.add(new Notice(
                        "",
                        "converting leaves out " + Collections.min(paths)
                                + (paths.size() > 1 ? " and " + Text.count(paths.size() - 1L, "more file") : "")
                                + ", which only the " + tree.title() + " has",
                        false));
            }
        }
        return notices;
    }

    private static Map<Long, Entry> filesOf(Document image, VolumeChoice.Alternative tree) throws IOException {
        try {
            Optional<Volume> volume = image.volumeAt(tree.choice());
            return volume.isPresent() ? TreeWalk.filesByStart(volume.get()) : Map.of();
        } catch (UnreadableException leftToTheCheck) {
            return Map.of();
        }
    }
}
