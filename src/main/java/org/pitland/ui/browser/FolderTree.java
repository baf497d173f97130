package org.pitland.ui.browser;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.pitland.text.NaturalOrder;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.view.LazyTree;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** The folders of a volume, as a tree. */
final class FolderTree implements LazyTree.NodeReader<EntryPath> {
    /** A folder of more bytes than this is assumed to have subfolders, since listing it to find out would be slow. */
    private static final long PROBED_UP_TO = 2048;

    @Override
    public List<EntryPath> top(DocumentSnapshot snapshot) {
        return List.of(EntryPath.ROOT);
    }

    @Override
    public List<EntryPath> childrenOf(DocumentSnapshot snapshot, EntryPath parent) {
        try {
            return snapshot.list(parent).stream()
                    .filter(Entry::isFolder)
                    .map(Entry::path)
                    .sorted(Comparator.comparing(EntryPath::name, NaturalOrder::compare))
                    .toList();
        } catch (IOException damage) {
            // The table shows the reason when the folder is opened.
            return List.of();
        }
    }

    @Override
    public boolean isLeaf(DocumentSnapshot snapshot, EntryPath folder) {
        try {
            Entry entry = Lookup.entry(snapshot.volume(), folder);
            return entry.size() <= PROBED_UP_TO
                    && snapshot.volume().list(entry).stream().noneMatch(Entry::isFolder);
        } catch (IOException damage) {
            return true;
        }
    }

    /** The paths from the root down to a folder. */
    static List<EntryPath> lineageOf(EntryPath folder) {
        return IntStream.rangeClosed(0, folder.depth()).mapToObj(folder::upTo).toList();
    }
}
