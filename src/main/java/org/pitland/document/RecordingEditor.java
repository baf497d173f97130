package org.pitland.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.boot.BootUpdate;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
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

    /** Rock Ridge allows longer targets. It concerns the volumes that have ISO 9660, which are those that can boot. */
    private static final int LONGEST_XORRISO_TARGET = 1023;

    private final VolumeEditor editor;
    private final ChangeLog log;
    private final BootUpdate boot;
    private final SimilarNames similarNames;

    private EntryPath lastFolder = EntryPath.ROOT;
    private @Nullable BootSpace bootSpace;
    private boolean hasMadeLink;

    RecordingEditor(VolumeEditor editor, ChangeLog log, BootUpdate boot) {
        this.editor = editor;
        this.log = log;
        this.boot = boot;
        similarNames = new SimilarNames(editor);
    }

    /** Notes a name that is about to be given, and returns its folder's path. Neighbours share one path, to save memory. */
    private EntryPath naming(EntryPath path) throws IOException {
        if (!path.parent().equals(lastFolder)) {
            lastFolder = path.parent();
        }
        similarNames.note(lastFolder, path.name());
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
        EntryPath folder = naming(path);
        editor.createFolder(path, attributes, contents);
        log.add(new ChangeLog.Touched(folder));
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        EntryPath folder = naming(path);
        editor.createFile(path, content, attributes);
        log.add(new ChangeLog.Created(folder, path.name(), content));
    }

    @Override
    public void replaceInPlace(EntryPath path, Content content, Attributes attributes) throws IOException {
        editor.replaceInPlace(path, content, attributes);
        noteReplaced(path, content);
    }

    @Override
    public boolean rewrite(List<EntryPath> names, Content content) throws IOException {
        boolean done = editor.rewrite(names, content);
        for (EntryPath path : done ? names : List.<EntryPath>of()) {
            noteReplaced(path, content);
        }
        return done;
    }

    private void noteReplaced(EntryPath path, Content content) {
        log.add(new ChangeLog.Deleted(path));
        log.add(new ChangeLog.Created(path.parent(), path.name(), content));
    }

    @Override
    public void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        EntryPath folder = naming(path);
        editor.createSymbolicLink(path, target, attributes);
        if (!hasMadeLink) {
            hasMadeLink = true;
            editor.limits().linkWarning().ifPresent(text -> log.add(new ChangeLog.Warning(text + ", such as " + path)));
        }
        if (target.getBytes(UTF_8).length > LONGEST_XORRISO_TARGET
                && editor.bootSpace().isPresent()) {
            log.add(new ChangeLog.Warning("xorriso cannot load an image with a link whose target has more than "
                    + LONGEST_XORRISO_TARGET + " bytes, as " + path + " has"));
        }
        log.add(new ChangeLog.Touched(folder));
    }

    @Override
    public void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        EntryPath folder = naming(path);
        editor.createHardLink(path, existing);
        log.add(new ChangeLog.Touched(folder));
        log.add(new ChangeLog.Touched(existing));
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        naming(to);
        editor.move(from, to);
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
        similarNames.warnings().forEach(text -> log.add(new ChangeLog.Warning(text)));
        editor.finish();
    }

    @Override
    public List<String> namesIn(EntryPath folder) throws IOException {
        return editor.namesIn(folder);
    }
}
