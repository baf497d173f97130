package org.pitland.ops.create;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.pitland.bridge.BridgeBlueprint;
import org.pitland.document.Document;
import org.pitland.host.HostDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.iso9660.edit.IsoSizeEstimator;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.Notice;
import org.pitland.ops.transfer.OnClash;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.format.FormatOptions;
import org.pitland.udf.format.Profile;
import org.pitland.udf.format.UdfBlueprint;
import org.pitland.udf.video.VideoLayout;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.format.Medium;

/** Makes an image from a folder: formatting, then adding. */
public final class Creation {
    private final ImportNode root;
    private final FormatOptions options;
    private final Clock clock;
    private final List<Notice> notices;

    private final Document.Edit extras;

    /** Reads the folder, and completes the options from what it holds. The file {@code target} is left out. */
    public Creation(Path folder, Optional<Path> target, FormatOptions options, Clock clock, Progress progress)
            throws IOException {
        this(HostScan.ofFolder(folder, target, clock, progress), options, clock);
        if (target.isPresent()) {
            aimAt(target.get());
        }
    }

    private Creation(HostScan scan, FormatOptions options, Clock clock) {
        this(scan.sources().get(0), scan.notices(), options, clock, editor -> {});
    }

    /** {@code extras} runs when the files are in. */
    Creation(ImportNode root, List<Notice> notices, FormatOptions options, Clock clock, Document.Edit extras) {
        this.root = root;
        this.notices = notices;
        this.options = options;
        this.clock = clock;
        this.extras = extras;
        if (holds(VideoLayout::isDvdFolder) && options.medium == Medium.DVD) {
            options.revision = options.revision != null ? options.revision : Revision.V1_02;
            options.bridge = options.bridge != null
                    ? options.bridge
                    : Boolean.valueOf(Profile.of(options).canBridge());
        }
    }

    /** Takes the block size and the size from a target that is a device. */
    public void aimAt(Path target) throws IOException {
        if (Formatting.adaptToDevice(target, options) && options.size == null) {
            options.size = Formatting.sizeOf(target);
        }
    }

    /** The medium that a folder is evidently meant for. */
    public static Medium mediumFor(Path folder) {
        Predicate<String> has = name -> Files.isDirectory(folder.resolve(name))
                || Files.isDirectory(folder.resolve(name.toLowerCase(Locale.ROOT)));
        return has.test("BDMV") ? Medium.BD : has.test("VIDEO_TS") ? Medium.DVD : Medium.HD;
    }

    private boolean holds(Predicate<EntryPath> folder) {
        return root.children().stream()
                .anyMatch(child -> child.kind() == EntryKind.FOLDER && folder.test(EntryPath.ROOT.child(child.name())));
    }

    /** What was left out or renamed. */
    public List<Notice> notices() {
        return notices;
    }

    /** The filled image, not yet saved. Without a size in the options, it is just large enough. */
    public Document build(Progress progress) throws IOException {
        Profile profile = Profile.of(options);
        long size = profile.blockSize();
        long all = root.size(profile.sizeEstimator(1), new HashSet<>()) / size;
        long data = profile.metadata() ? root.size(profile.sizeEstimator(0), new HashSet<>()) / size : all;
        long entries = all - data;
        if (profile.metadata() && options.metadataBlocks == null) {
            options.metadataBlocks = entries + UdfBlueprint.FIRST_BLOCKS;
        }
        if (profile.bridge()) {
            options.reservedBlocks += Extent.blocksFor(root.size(IsoSizeEstimator.DIRECTORIES, new HashSet<>()), size);
        }
        boolean sized = options.blocks != null || options.size != null;
        if (!sized) {
            long needed = data + slack(root, EntryPath.ROOT);
            if (profile.virtual()) {
                needed += profile.tableBlocks(root.count());
            }
            // A sequential image ends with its table whatever the size, so its partition may as well fill the disc.
            long disc = profile.virtual() ? options.medium.capacity().orElse(0) / size : 0;
            options.blocks = Math.max(disc, UdfBlueprint.blocksFor(options, needed));
        }
        return fill(sized, progress);
    }

    /** Writes the built image: as a new file, or onto a device or after an image's earlier sessions. */
    public void write(Document built, Path target, Progress progress) throws IOException {
        ByteRange session = ByteRange.between(
                options.startBlock * Profile.of(options).blockSize(),
                built.bytes().size());
        if (HostDevice.at(target).isEmpty() && (options.startBlock == 0 || !Files.exists(target))) {
            built.verifyWrites(options.verify);
            built.saveCopy(session, target, progress);
            return;
        }
        new Formatting(target, options, clock.instant()).write(progress, overlay -> {
            for (ByteRange range : built.recordedIn(session)) {
                overlay.place(range, built.bytes(), range.start());
            }
        });
    }

    private static long slack(ImportNode folder, EntryPath path) throws IOException {
        long blocks = path.isRoot() ? 0 : VideoLayout.extraBlocks(path, folder.files());
        for (ImportNode child : folder.children()) {
            EntryPath below = child.kind() == EntryKind.FOLDER ? path.child(child.name()) : path;
            if (!below.equals(path)
                    && (!path.isRoot() || VideoLayout.isDvdFolder(below) || VideoLayout.isBluRayFolder(below))) {
                blocks += slack(child, below);
            }
        }
        return blocks;
    }

    private Document fill(boolean sized, Progress progress) throws IOException {
        // Closing and protecting come last, since either ends editing.
        Document document = Document.create(
                BridgeBlueprint.ifAskedFor(new UdfBlueprint(options, clock.instant()).leftOpen()), clock);
        return filled(document, root, options, !sized, extras, progress);
    }

    /** Adds a folder's content to a new volume, which is closed if that fails. */
    public static Document filled(
            Document document,
            ImportNode root,
            FormatOptions options,
            boolean mayGrow,
            Document.Edit extras,
            Progress progress)
            throws IOException {
        try {
            Attributes own = root.attributes();
            Attributes attributes = own.withMode(options.mode != null ? options.mode : own.mode())
                    .withOwner(
                            options.uid != null ? options.uid & Attributes.NO_ID : own.uid(),
                            options.gid != null ? options.gid & Attributes.NO_ID : own.gid());
            boolean grows =
                    mayGrow && document.volume().writeStatus().fixedSizeReason().isEmpty();
            document.edit("Add " + root.name(), editor -> {
                editor.size().setGrowth(grows);
                Importer.addAndFinish(editor, root.children(), EntryPath.ROOT, OnClash.REFUSE, progress, last -> {
                    last.setAttributes(EntryPath.ROOT, attributes);
                    extras.apply(last);
                    if (options.readOnly) {
                        last.protection().protect(Protection.SOFT);
                    }
                    if (options.closed) {
                        last.protection().closeDisc();
                    }
                });
            });
            return document;
        } catch (IOException | RuntimeException e) {
            document.close();
            throw e;
        }
    }
}
