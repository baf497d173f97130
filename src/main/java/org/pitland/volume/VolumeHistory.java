package org.pitland.volume;

import java.util.List;

/**
 * The other states and trees that an image holds besides the one that is open.
 *
 * @param alternatives its other trees, its earlier sessions and its earlier generations
 * @param fileSets the file sets that {@link VolumeChoice#fileSet} chooses among, oldest first
 */
public record VolumeHistory(List<VolumeChoice.Alternative> alternatives, List<FileSet> fileSets) {
    public static final VolumeHistory NONE = new VolumeHistory(List.of(), List.of());
}
