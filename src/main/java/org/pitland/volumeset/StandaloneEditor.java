package org.pitland.volumeset;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.pitland.io.Content;
import org.pitland.space.Extent;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.BootSpace;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.edit.ProtectionEditor;
import org.pitland.volume.edit.SizeEditor;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;

/** Puts each new file on the first member that has room for all of it, with the folders that lead to it. */
final class StandaloneEditor implements VolumeEditor, Limits, ProtectionEditor {
    private interface Step {
        void on(VolumeEditor editor) throws IOException;
    }

    private final NavigableMap<Integer, MemberEdit> members = new TreeMap<>();
    private final SizeEstimator estimator;
    private final int blockSize;

    /** The edits that have each folder met so far. */
    private final Map<EntryPath, Set<MemberEdit>> holders = new HashMap<>();

    /** The content of the files that this edit has made. */
    private final Map<EntryPath, Content> added = new HashMap<>();

    StandaloneEditor(StandaloneSet set, Instant now) throws IOException {
        for (MemberVolume volume : set.members()) {
            members.put(volume.number(), new MemberEdit(volume, now));
        }
        estimator = first().limits().sizeEstimator();
        blockSize = set.blockSize();
    }

    private VolumeEditor first() {
        return requireNonNull(members.firstEntry()).getValue().editor();
    }

    /** The edits that have something at a path. */
    private Set<MemberEdit> holding(EntryPath path) throws IOException {
        Set<MemberEdit> found = path.isRoot() ? new LinkedHashSet<>(members.values()) : holders.get(path);
        if (found == null) {
            found = new LinkedHashSet<>();
            for (MemberEdit member : holding(path.parent())) {
                Optional<Entry> entry = member.editor().find(path);
                if (entry.isPresent()) {
                    found.add(member);
                }
                if (entry.isPresent() && entry.get().isFolder()) {
                    holders.put(path, found);
                }
            }
        }
        return found;
    }

    private Set<MemberEdit> existing(EntryPath path) throws IOException {
        Set<MemberEdit> found = holding(path);
        if (found.isEmpty()) {
            throw Lookup.missing(path);
        }
        return found;
    }

    @Override
    public Optional<Entry> find(EntryPath path) throws IOException {
        Set<MemberEdit> found = holding(path);
        return found.isEmpty()
                ? Optional.empty()
                : found.iterator().next().editor().find(path);
    }

    @Override
    public void checkName(EntryPath path) throws IOException {
        first().limits().checkName(path);
    }

    @Override
    public SizeEstimator sizeEstimator() {
        return estimator;
    }

    @Override
    public long freeBytes() throws IOException {
        long free = 0;
        for (MemberEdit member : members.values()) {
            free += Math.max(0, member.freeBytes());
        }
        return free;
    }

    private void checkAbsent(EntryPath path) throws IOException {
        if (!find(path.parent())
                .orElseThrow(() -> Lookup.missing(path.parent()))
                .isFolder()) {
            throw new NotDirectoryException(path.parent().toString());
        }
        if (!holding(path).isEmpty()) {
            throw Lookup.taken(path);
        }
    }

    /**
     * Finds the first member with room for an entry of so many bytes, and gives it the folders that lead to the entry.
     */
    private MemberEdit placeFor(EntryPath path, long bytes) throws IOException {
        checkAbsent(path);
        long leastShort = Long.MAX_VALUE;
        for (MemberEdit member : members.values()) {
            long lack = bytes - member.freeBytes();
            lack += lack > 0 ? 0 : costOfPath(member, path);
            if (lack <= 0) {
                prepare(member, path);
                return member;
            }
            leastShort = Math.min(leastShort, lack);
        }
        throw new NoSpaceException(Extent.roundUp(leastShort, blockSize));
    }

    private long costOfPath(MemberEdit member, EntryPath path) throws IOException {
        boolean hasParent = path.parent().isRoot() || holding(path.parent()).contains(member);
        return member.costOfName(path)
                + (hasParent ? 0 : estimator.ofFolder(List.of()) + costOfPath(member, path.parent()));
    }

    /** Gives a member the folders that lead to a path. */
    private void prepare(MemberEdit member, EntryPath path) throws IOException {
        EntryPath folder = path.parent();
        if (!folder.isRoot() && !holding(folder).contains(member)) {
            prepare(member, folder);
            member.editor().createFolder(folder, find(folder).orElseThrow().attributes());
            holding(folder).add(member);
        }
        member.noteName(path);
    }

    @Override
    public void createFolder(EntryPath path, Attributes attributes, FolderContents contents) throws IOException {
        placeFor(path, estimator.ofFolder(List.of())).editor().createFolder(path, attributes);
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        placeFor(path, estimator.ofFile(content.size())).editor().createFile(path, content, attributes);
        added.put(path, content);
    }

    @Override
    public void replaceInPlace(EntryPath path, Content content, Attributes attributes) throws IOException {
        onEach(existing(path), editor -> editor.replaceInPlace(path, content, attributes));
        added.replace(path, content);
    }

    @Override
    public void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        placeFor(path, estimator.ofLink(target)).editor().createSymbolicLink(path, target, attributes);
    }

    @Override
    public void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        checkAbsent(path);
        MemberEdit member = existing(existing).iterator().next();
        Content content = added.get(existing);
        if (content != null && costOfPath(member, path) > member.freeBytes()) {
            // A hard link must lie on the member that holds its file. If that member is full, the file is copied.
            createFile(path, content, find(existing).orElseThrow().attributes());
        } else {
            prepare(member, path);
            member.editor().createHardLink(path, existing);
        }
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        from.checkMovable(to);
        checkAbsent(to);
        for (MemberEdit member : existing(from)) {
            prepare(member, to);
            member.editor().move(from, to);
        }
        forget(from);
    }

    private void forget(EntryPath gone) {
        if (added.remove(gone) == null && holders.containsKey(gone)) {
            holders.keySet().removeIf(path -> path.startsWith(gone));
            added.keySet().removeIf(path -> path.startsWith(gone));
        }
    }

    private static void onEach(Collection<MemberEdit> edits, Step step) throws IOException {
        for (MemberEdit member : edits) {
            step.on(member.editor());
        }
    }

    @Override
    public void delete(EntryPath path) throws IOException {
        onEach(existing(path), editor -> editor.delete(path));
        forget(path);
    }

    @Override
    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        onEach(existing(path), editor -> editor.setAttributes(path, attributes));
    }

    @Override
    public void changeLabels(Map<String, String> changes) throws IOException {
        onEach(members.values(), editor -> editor.changeLabels(changes));
    }

    @Override
    public void protect(Protection protection) throws IOException {
        onEach(members.values(), editor -> editor.protection().protect(protection));
    }

    @Override
    public void closeDisc() throws IOException {
        onEach(members.values(), editor -> editor.protection().closeDisc());
    }

    @Override
    public void forgetDeleted() throws IOException {
        onEach(members.values(), VolumeEditor::forgetDeleted);
    }

    @Override
    public void finish() throws IOException {
        onEach(members.values(), VolumeEditor::finish);
    }

    @Override
    public Limits limits() {
        return this;
    }

    @Override
    public SizeEditor size() {
        return SizeEditor.FIXED;
    }

    @Override
    public ProtectionEditor protection() {
        return this;
    }

    @Override
    public Optional<BootSpace> bootSpace() {
        return Optional.empty();
    }

    @Override
    public Optional<String> refusalOf(Feature feature) {
        return Optional.empty();
    }

    @Override
    public boolean growsByItself() throws IOException {
        return false;
    }

    @Override
    public List<String> namesIn(EntryPath folder) throws IOException {
        Set<String> names = new LinkedHashSet<>();
        for (MemberEdit member : holding(folder)) {
            names.addAll(member.editor().namesIn(folder));
        }
        return List.copyOf(names);
    }
}
