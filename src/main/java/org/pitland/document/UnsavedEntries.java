package org.pitland.document;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.Overlay;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Tells which entries are new or changed since the last save. It serves one state of a document. */
public final class UnsavedEntries {
    private final Document document;
    private final Volume volume;
    private boolean hasOpenedSaved;
    private Optional<Volume> saved = Optional.empty();

    public UnsavedEntries(Document document) {
        this.document = document;
        volume = document.volume();
    }

    public boolean contains(Entry entry) throws IOException {
        if (!document.isModified() || entry.kind() == EntryKind.DAMAGED) {
            return false;
        }
        ByteRange place = volume.layout().placeOf(entry);
        // A record that shares its block with others is written again whenever its directory changes or moves.
        return isWritten(place)
                && (place.length() >= volume.blockSize()
                        || document.undoHistory().hasLowLevelStep()
                        || !isAsSaved(entry));
    }

    private boolean isWritten(ByteRange range) {
        return !document.unsavedIn(range).isEmpty();
    }

    private boolean isAsSaved(Entry entry) throws IOException {
        Entry before = savedEntry(entry.path()).orElse(null);
        if (before == null
                || before.kind() != entry.kind()
                || !before.attributes().equals(entry.attributes())) {
            return false;
        }
        if (entry.kind() == EntryKind.SYMBOLIC_LINK) {
            return savedVolume().orElseThrow().linkTarget(before).equals(volume.linkTarget(entry));
        }
        // Any edit of a boot image writes all of it again, so there the data's place tells nothing.
        return entry.kind() != EntryKind.FILE
                || (before.size() == entry.size()
                        && volume.nativeFactsOf(entry)
                                .equals(savedVolume().orElseThrow().nativeFactsOf(before))
                        && (document.isInBootImage()
                                || volume.dataRanges(entry).stream().noneMatch(this::isWritten)));
    }

    private Optional<Entry> savedEntry(EntryPath path) throws IOException {
        try {
            return savedVolume().isPresent() ? savedVolume().get().find(path) : Optional.empty();
        } catch (FileSystemException | UnreadableException notInTheSavedTree) {
            return Optional.empty();
        }
    }

    private Optional<Volume> savedVolume() throws IOException {
        if (!hasOpenedSaved) {
            hasOpenedSaved = true;
            saved = Formats.open(new Overlay(document.savedBytes()), document.choice());
        }
        return saved;
    }
}
