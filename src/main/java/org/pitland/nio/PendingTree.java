package org.pitland.nio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;

/**
 * The volume's tree with the changes that have not been saved. A folder is read when it is first used. The editor gets
 * all changes in one edit, from {@link TreeCommit}, and so rewrites each folder only once.
 */
final class PendingTree {
    private final Volume volume;
    private final PendingName root;
    private final Map<Long, PendingNode> hardLinked = new HashMap<>();
    private final Set<Long> readFolders = new HashSet<>();

    /** The saved names that were moved, deleted or given new content. */
    private final Set<PendingName> displaced = new LinkedHashSet<>();

    PendingTree(Volume volume) throws IOException {
        this.volume = volume;
        root = new PendingName(new PendingNode(volume.root()), null, false);
    }

    PendingName root() {
        return root;
    }

    Set<PendingName> displaced() {
        return displaced;
    }

    Map<String, PendingName> children(PendingName folder) throws IOException {
        if (folder.children == null) {
            Map<String, PendingName> children = new LinkedHashMap<>();
            for (Entry entry : savedChildren(folder.node)) {
                PendingName.Location location = new PendingName.Location(folder, entry.name());
                children.computeIfAbsent(location.shown(), shown -> savedName(entry, location));
            }
            folder.children = children;
        }
        return folder.children;
    }

    private List<Entry> savedChildren(PendingNode folder) throws IOException {
        if (folder.saved == null) {
            return List.of();
        }
        try {
            if (readFolders.contains(folder.saved.id())) {
                throw new DamageException("this folder is recorded in two places, or within itself");
            }
            List<Entry> entries = volume.list(folder.saved);
            readFolders.add(folder.saved.id());
            return entries;
        } catch (UnreadableException e) {
            throw e.about(folder.saved.path());
        }
    }

    private PendingName savedName(Entry entry, PendingName.Location location) {
        PendingNode node = entry.isFolder() || entry.links() < 2
                ? new PendingNode(entry)
                : hardLinked.computeIfAbsent(entry.id(), id -> new PendingNode(entry));
        node.unreadNames--;
        PendingName name = new PendingName(node, location, entry.attributes().hidden());
        name.stored = location;
        return name;
    }

    Content content(PendingNode node) throws IOException {
        return node.written != null ? node.written : volume.content(requireNonNull(node.saved));
    }

    String linkTarget(PendingNode link) throws IOException {
        return link.written != null
                ? new String(link.written.read(0, (int) link.written.size()), UTF_8)
                : volume.linkTarget(requireNonNull(link.saved));
    }

    void add(PendingName.Location location, PendingNode node, Instant now) throws IOException {
        attach(new PendingName(node, location, false), location, now);
    }

    void move(PendingName name, PendingName.Location location, Instant now) throws IOException {
        detach(name, now);
        attach(name, location, now);
    }

    void remove(PendingName name, Instant now) throws IOException {
        detach(name, now);
        name.deleted = true;
        name.node.names.remove(name);
    }

    private void attach(PendingName name, PendingName.Location location, Instant now) throws IOException {
        name.location = location;
        children(location.folder()).put(location.shown(), name);
        location.folder().node.touch(now);
    }

    private void detach(PendingName name, Instant now) throws IOException {
        PendingName.Location location = requireNonNull(name.location);
        children(location.folder()).remove(location.shown());
        location.folder().node.touch(now);
        if (name.stored != null) {
            displaced.add(name);
        }
    }

    /** All the hard links of a rewritten file are found here, since a format may have to record each of them again. */
    void prepareRewrite(PendingNode file) throws IOException {
        Deque<PendingName> folders = new ArrayDeque<>(List.of(root));
        while (file.unreadNames > 0 && !folders.isEmpty()) {
            children(folders.remove()).values().stream()
                    .filter(name -> name.node.isFolder())
                    .forEach(folders::add);
        }
        file.unreadNames = 0;
        file.names.stream().filter(name -> name.stored != null).forEach(displaced::add);
    }
}
