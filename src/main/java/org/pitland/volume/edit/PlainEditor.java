package org.pitland.volume.edit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/**
 * The editor of a format that has no links, write protection or boot entries, and whose names have no case. These answers are
 * not defaults of {@link VolumeEditor}, so that an editor which wraps another cannot forget to pass one on.
 */
public interface PlainEditor extends VolumeEditor {
    @Override
    default List<String> namesIn(EntryPath folder) {
        return List.of();
    }

    @Override
    default void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        throw path.refusal(limits().refusalOf(Limits.Feature.SYMBOLIC_LINK).orElseThrow());
    }

    @Override
    default void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        throw path.refusal(limits().refusalOf(Limits.Feature.HARD_LINK).orElseThrow());
    }

    @Override
    default ProtectionEditor protection() {
        return ProtectionEditor.NONE;
    }

    @Override
    default Optional<BootSpace> bootSpace() {
        return Optional.empty();
    }
}
