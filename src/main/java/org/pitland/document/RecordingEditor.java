package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.boot.BootUpdate;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.text.Text;
import org.pitland.volume.edit.BootEditor;
import org.pitland.volume.edit.BootSpace;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.ProtectionEditor;
import org.pitland.volume.edit.SizeEditor;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** A format's editor as a document hands it out. It logs each request, and adds the boot entries, which no format writes. */
public final class RecordingEditor implements VolumeEditor, SizeEditor {
    /** A Linux source tree has many names that differ only in case, and a few warnings say enough. */
    private static final int MOST_SIMILAR_NAMES = 10;

    private final VolumeEditor editor;
    private final ChangeLog log;
    private final BootUpdate boot;
    /** The names that this run has given, by their folders. */
    private final Map<EntryPath, List<String>> newNames = new LinkedHashMap<>();

    private EntryPath lastFolder = EntryPath.ROOT;
    private @Nullable BootSpace bootSpace;

    RecordingEditor(VolumeEditor editor, ChangeLog log, BootUpdate boot) {
        this.editor = editor;
        this.log = log;
        this.boot = boot;
    }

    /** Notes a new name, and returns its folder's path. Neighbours get the same path object, to save memory. */
    private EntryPath named(EntryPath path) {
        lastFolder = path.depth() == lastFolder.depth() + 1 && path.startsWith(lastFolder) ? lastFolder : path.parent();
        newNames.computeIfAbsent(lastFolder, any -> new ArrayList<>()).add(path.name());
        return lastFolder;
    }

    /** The boot entries, or a refusal that says how to get them. */
    public BootEditor boot() throws IOException {
        bootSpace = editor.bootSpace()
                .orElseThrow(() -> new RefusedException(
                        "boot entries need ISO 9660, which this image lacks; convert it to a bridge image first"));
        return boot.editor(bootSpace);
    }

    @Override
    public Optional<Entry> find(EntryPath path) throws IOException {
        return editor.find(path);
    }

    @Override
    public Limits limits() {
        return editor.limits();
    }

    @Override
    public void createFolder(EntryPath path, Attributes attributes, FolderContents contents) throws IOException {
        editor.createFolder(path, attributes, contents);
        log.add(new ChangeLog.Touched(named(path)));
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        editor.createFile(path, content, attributes);
        log.add(new ChangeLog.Created(named(path), path.name(), content));
    }

    @Override
    public void replaceInPlace(EntryPath path, Content content, Attributes attributes) throws IOException {
        editor.replaceInPlace(path, content, attributes);
        log.add(new ChangeLog.Deleted(path));
        log.add(new ChangeLog.Created(path.parent(), path.name(), content));
    }

    @Override
    public void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        editor.createSymbolicLink(path, target, attributes);
        log.add(new ChangeLog.Touched(named(path)));
    }

    @Override
    public void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        editor.createHardLink(path, existing);
        log.add(new ChangeLog.Touched(named(path)));
        log.add(new ChangeLog.Touched(existing));
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        editor.move(from, to);
        named(to);
        log.add(new ChangeLog.Moved(from, to));
    }

    @Override
    public void delete(EntryPath path) throws IOException {
        editor.delete(path);
        log.add(new ChangeLog.Deleted(path));
    }

    @Override
    public void forgetDeleted() throws IOException {
        editor.forgetDeleted();
    }

    @Override
    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        editor.setAttributes(path, attributes);
        log.add(new ChangeLog.Touched(path));
    }

    @Override
    public void changeLabels(Map<String, String> changes) throws IOException {
        editor.changeLabels(changes);
    }

    @Override
    public SizeEditor size() {
        return this;
    }

    @Override
    public void setGrowth(boolean allowed) throws IOException {
        editor.size().setGrowth(allowed);
    }

    @Override
    public void resize(long size, boolean moved) throws IOException {
        editor.size().resize(boot.volumeSizeFor(size), moved);
    }

    @Override
    public boolean hasFreedEnd() {
        return editor.size().hasFreedEnd();
    }

    @Override
    public ProtectionEditor protection() {
        return editor.protection();
    }

    @Override
    public Optional<BootSpace> bootSpace() throws IOException {
        return editor.bootSpace();
    }

    @Override
    public void finish() throws IOException {
        if (bootSpace != null) {
            boot.prepareCatalog(bootSpace);
            bootSpace = null;
        }
        reportSimilarNames();
        editor.finish();
    }

    /** Warns of each new name that differs from a neighbour only in case or Unicode normal form. */
    private void reportSimilarNames() throws IOException {
        int reported = 0;
        for (Map.Entry<EntryPath, List<String>> folder : newNames.entrySet()) {
            Map<String, String> seen = new HashMap<>();
            for (String name : editor.namesIn(folder.getKey())) {
                String other = seen.putIfAbsent(Text.folded(name), name);
                if (other != null
                        && !other.equals(name)
                        && reported < MOST_SIMILAR_NAMES
                        && (folder.getValue().contains(name)
                                || folder.getValue().contains(other))) {
                    reported++;
                    log.add(new ChangeLog.Warning(folder.getKey().child(name) + " differs from '" + other
                            + "' only in case or Unicode form, so Windows or macOS will see only one of them"));
                }
            }
        }
        newNames.clear();
    }

    @Override
    public List<String> namesIn(EntryPath folder) throws IOException {
        return editor.namesIn(folder);
    }
}
