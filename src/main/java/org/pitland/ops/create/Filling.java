package org.pitland.ops.create;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.cbm.CbmBlueprint;
import org.pitland.cbm.drive.ImageType;
import org.pitland.cbm.edit.CbmSizeEstimator;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.Notice;
import org.pitland.ops.transfer.OnClash;
import org.pitland.ops.transfer.VolumeScan;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.entry.SizeEstimator;

/**
 * What a new Commodore image starts with: formatting, then adding.
 *
 * @param names what the source's volume was called, by the keys of {@link Volume#labelFields}
 */
public record Filling(List<ImportNode> sources, List<Notice> notices, Map<String, String> names, boolean isNothing) {
    public static final Filling NOTHING = new Filling(List.of(), List.of(), Map.of(), true);

    /** A folder's content. The file {@code target} is left out. */
    public static Filling ofFolder(Path folder, Optional<Path> target, Clock clock, Progress progress)
            throws IOException {
        HostScan scan = HostScan.ofFolder(folder, target, clock, progress);
        return new Filling(scan.sources().get(0).children(), scan.notices(), Map.of(), false);
    }

    /** Another image's files, in their recorded order. It must stay open and unedited until {@link #build} is done. */
    public static Filling ofVolume(Document source, Progress progress) throws IOException {
        VolumeScan scan = VolumeScan.ofRoot(source.volume(), progress);
        Map<String, String> names = new HashMap<>();
        source.volume().labelFields().forEach(setting -> names.put(setting.key(), setting.value()));
        return new Filling(scan.sources().get(0).children(), scan.notices(), names, false);
    }

    /** The bytes that the files will take. */
    private long footprint(SizeEstimator footprint) {
        return footprint.ofFolder(sources.stream().map(ImportNode::name).toList()) + sum(sources, footprint);
    }

    /** Linked files count each time, since not every format has links. */
    private static long sum(List<ImportNode> sources, SizeEstimator footprint) {
        return sources.stream()
                .mapToLong(source -> source.kind() != EntryKind.FOLDER
                        ? footprint.ofFile(source.content().size())
                        : footprint.ofFolder(source.children().stream()
                                        .map(ImportNode::name)
                                        .toList())
                                + sum(source.children(), footprint))
                .sum();
    }

    /** The filled image, not yet saved. A DNP of no given size is just large enough, unless this is {@link #NOTHING}.
     *
     * @param options by the names of {@link CbmBlueprint#OPTIONS}; a blank name is taken from the source */
    public Document build(ImageType type, Map<String, String> options, Clock clock, Progress progress)
            throws IOException {
        Map<String, String> named = new HashMap<>(options);
        names.forEach((key, name) -> named.merge("--" + key, name, (typed, old) -> typed.isBlank() ? old : typed));
        OptionalLong need = isNothing ? OptionalLong.empty() : OptionalLong.of(footprint(CbmSizeEstimator.NATIVE));
        Document document = Document.create(new CbmBlueprint(type, named, need), clock);
        try {
            if (!sources.isEmpty()) {
                Importer.add(document, sources, EntryPath.ROOT, OnClash.REFUSE, progress);
            }
            return document;
        } catch (IOException | RuntimeException e) {
            document.close();
            throw e;
        }
    }
}
