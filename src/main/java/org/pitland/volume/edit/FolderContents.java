package org.pitland.volume.edit;

import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;
import org.pitland.volume.entry.SizeEstimator;

/**
 * What a new folder is about to get. A DVD's files are placed according to each other, and a 1581's folder cannot grow.
 *
 * @param files the files directly within the folder, by name
 * @param size gives the bytes that the folder and all within it take; null if that is not known
 */
public record FolderContents(
        Map<String, Content> files, @Nullable ToLongFunction<SizeEstimator> size) {
    public static final FolderContents UNKNOWN = new FolderContents(Map.of(), null);
}
