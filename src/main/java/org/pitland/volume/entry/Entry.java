package org.pitland.volume.entry;

/**
 * A file, folder or link, as it was when it was listed. After an edit, look it up again by its path.
 *
 * @param id means something only to the volume; hard links share it
 * @param links how many names the entry has
 */
public record Entry(EntryPath path, EntryKind kind, long size, Attributes attributes, long id, int links) {
    public String name() {
        return path.name();
    }

    public boolean isFolder() {
        return kind == EntryKind.FOLDER;
    }
}
