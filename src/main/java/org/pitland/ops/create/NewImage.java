package org.pitland.ops.create;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.commit.NewImageFile;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.document.Transaction;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.ops.transfer.Exclusions;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.Notice;
import org.pitland.ops.transfer.OnClash;
import org.pitland.text.OptionException;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Formatter;
import org.pitland.volume.format.ImagePlan;
import org.pitland.volume.format.Medium;
import org.pitland.volume.format.VolumePreview;
import org.pitland.volume.report.Report;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one way to make an image, for the command line, the window and the library alike.
 *
 * <p>There are three steps. A factory method reads the source and plans, which checks every option. {@link #build}
 * formats in memory and adds the files, as any edit would. {@link #write} guards the target, builds, and writes.
 */
public final class NewImage {
    private static final Logger LOG = LoggerFactory.getLogger(NewImage.class);

    private final ImagePlan plan;
    private final Source source;
    private final @Nullable TargetFile target;
    private final Clock clock;
    private List<String> editWarnings = List.of();

    /** Whether the target's name asks for a disc, but the options allow none. */
    private boolean missesDisc;

    private Optional<Path> keptAs = Optional.empty();

    /**
     * What the image is filled with.
     *
     * @param notices what was left out or renamed
     * @param extras runs when the files are in
     * @param tables runs last, and writes partition tables
     * @param image the image that the files are read from, in a conversion
     */
    record Source(
            Optional<ImportNode> root,
            List<Notice> notices,
            Document.Edit extras,
            Transaction.Steps tables,
            Optional<Document> image) {
        static final Source NONE =
                new Source(Optional.empty(), List.of(), editor -> {}, transaction -> {}, Optional.empty());

        static Source of(ImportNode root, List<Notice> notices) {
            return new Source(Optional.of(root), notices, editor -> {}, transaction -> {}, Optional.empty());
        }
    }

    private NewImage(ImagePlan plan, Source source, @Nullable TargetFile target, Clock clock) {
        this.plan = plan;
        this.source = source;
        this.target = target;
        this.clock = clock;
    }

    private static NewImage plan(
            Formatter formatter,
            FormatSettings settings,
            Source source,
            OptionalLong spareBlocks,
            @Nullable TargetFile target,
            Clock clock)
            throws IOException {
        Formatter.Target present = target == null ? Formatter.Target.ABSENT : target.describe();
        return new NewImage(
                formatter.plan(settings, new Formatter.Contents(source.root, spareBlocks), present, clock.instant()),
                source,
                target,
                clock);
    }

    /** An empty volume. Without a size it fills the target, or else the usual disc. Without a target it is only built. */
    public static NewImage empty(FormatSettings settings, @Nullable TargetFile target, Clock clock) throws IOException {
        return plan(Formatters.of(settings), settings, Source.NONE, OptionalLong.empty(), target, clock);
    }

    /** An empty volume in memory. Without a size it starts with so many free blocks, and is meant to grow. */
    public static NewImage growing(FormatSettings settings, long spareBlocks, Clock clock) throws IOException {
        return plan(Formatters.of(settings), settings, Source.NONE, OptionalLong.of(spareBlocks), null, clock);
    }

    /** A folder's content, without the target itself. Without a size the image is just large enough. */
    public static NewImage ofFolder(
            Path folder, FormatSettings given, @Nullable TargetFile target, Clock clock, Progress progress)
            throws IOException {
        return ofFolder(folder, Exclusions.NONE, BootFiles.NONE, given, target, clock, progress);
    }

    /** The same, without what is excluded, and with boot entries. */
    public static NewImage ofFolder(
            Path folder,
            Exclusions exclusions,
            BootFiles boot,
            FormatSettings asked,
            @Nullable TargetFile target,
            Clock clock,
            Progress progress)
            throws IOException {
        Formatter formatter = Formatters.of(asked);
        FormatSettings given = NewBootEntries.settingsFor(boot, formatter, asked);
        Optional<Medium> video = Formatters.mediumFor(folder);
        Medium evident = video.orElse(given.is(CommonOptions.BRIDGE) ? Medium.DVD : Medium.HD);
        HostScan scan = HostScan.ofFolder(
                folder, exclusions, Optional.ofNullable(target).map(TargetFile::path), clock, progress);
        Source source = NewBootEntries.read(folder, scan, boot, clock, progress);
        return firstThatFits(
                video.isEmpty() && DiscSettings.areImplied(given, target) ? DiscSettings.forFiles(given) : List.of(),
                given,
                settings -> plan(
                        formatter,
                        settings.withDefault(CommonOptions.MEDIUM, evident),
                        source,
                        OptionalLong.empty(),
                        target,
                        clock));
    }

    /** Another image's names, files and boot entries. That image must stay open and unedited until this one is written, and is closed if this one replaces it. */
    public static NewImage ofImage(Document image, FormatSettings given, TargetFile target, Progress progress)
            throws IOException {
        Formatter formatter = Formatters.of(given);
        return firstThatFits(
                DiscSettings.areImplied(given, target) ? DiscSettings.forCopyOf(image.volume(), given) : List.of(),
                given,
                wanted -> {
                    FormatSettings settings = Conversion.settingsFor(image.volume(), formatter, wanted);
                    return plan(
                            formatter,
                            settings,
                            Conversion.read(image, settings, progress),
                            OptionalLong.empty(),
                            target,
                            image.clock());
                });
    }

    /** Plans an image with some settings. */
    @FunctionalInterface
    private interface Planning {
        NewImage with(FormatSettings settings) throws IOException;
    }

    /** Plans with the first of the settings for a disc that can go together, or else with the settings as given. */
    private static NewImage firstThatFits(List<FormatSettings> discs, FormatSettings given, Planning planning)
            throws IOException {
        NewImage tooSmall = null;
        for (FormatSettings disc : discs) {
            try {
                NewImage planned = planning.with(disc);
                if (planned.plan.roomy()) {
                    return planned;
                }
                tooSmall = tooSmall == null ? planned : tooSmall;
            } catch (OptionException unfit) {
                LOG.debug("not this kind of disc: {}", unfit.getMessage());
            }
        }
        try {
            NewImage planned = planning.with(given);
            planned.missesDisc = !discs.isEmpty()
                    && planned.preview() instanceof VolumePreview.Regions regions
                    && regions.blockSize() != DiscSettings.BLOCK_SIZE;
            return tooSmall != null && !planned.plan.roomy() ? tooSmall : planned;
        } catch (OptionException unfit) {
            if (tooSmall == null) {
                throw unfit;
            }
            return tooSmall;
        }
    }

    /** An image in memory whose plan is already made, as that of a volume set is. */
    public static NewImage of(ImagePlan plan, ImportNode root, Clock clock) {
        return new NewImage(plan, Source.of(root, List.of()), null, clock);
    }

    public VolumePreview preview() throws IOException {
        return plan.blueprint().preview();
    }

    /** What was left out or renamed, and what the image will not be good for. */
    public List<Notice> notices() {
        List<Notice> notices = new ArrayList<>(source.notices);
        plan.warnings().forEach((subject, message) -> notices.add(new Notice(subject, message, false)));
        editWarnings.forEach(text -> notices.add(new Notice("", text, false)));
        keptAs.ifPresent(kept -> notices.add(new Notice(
                requireNonNull(target).path().toString(),
                "what it held is kept as " + kept.getFileName() + "; --yes overwrites without that",
                false)));
        if (target != null) {
            notices.addAll(target.noticesOnName(plan.inPlace()));
        }
        if (missesDisc) {
            notices.add(new Notice(
                    requireNonNull(target).path().toString(),
                    "these options do not fit blocks of 2048 bytes, so no optical drive will read the image",
                    false));
        }
        return notices;
    }

    /** The filled image in memory, which has no file yet. */
    public Document build(Progress progress) throws IOException {
        Document document = Document.create(plan.blueprint(), clock);
        try {
            if (source.root.isPresent()) {
                fill(document, source.root.get(), progress);
                editWarnings = document.saver().warnings();
            }
            return document;
        } catch (IOException | RuntimeException e) {
            document.close();
            throw e;
        }
    }

    private void fill(Document document, ImportNode root, Progress progress) throws IOException {
        boolean grows = plan.fitted()
                && document.volume().writeStatus().fixedSizeReason().isEmpty();
        document.edit("Add " + root.name(), editor -> {
            editor.size().setGrowth(grows);
            Importer.addAndFinish(editor, root.children(), EntryPath.ROOT, OnClash.REFUSE, progress, last -> {
                source.extras.apply(last);
                plan.lastStep().apply(last, root.attributes());
            });
        });
        document.change("Add partition tables", EditKind.FOLLOW_UP, source.tables);
    }

    /** What {@link #write} would return. Nothing is written. */
    public Report report(Progress progress) throws IOException {
        try (Document built = build(progress)) {
            return reportOf(built);
        }
    }

    private Report reportOf(Document built) throws IOException {
        return source.root.isEmpty()
                ? plan.blueprint().report()
                : built.volume().report();
    }

    /** Writes the image to its target, and returns its facts. With {@code verify}, what is written is read back. */
    public Report write(boolean verify, Progress progress) throws IOException {
        TargetFile file = requireNonNull(target, "an image that was planned without a target is only built");
        Document image = source.image.orElse(null);
        boolean replacesSource = image != null && Conversion.checkMayWrite(image, file.path(), plan, source.notices);
        file = file.approved(plan.sessionStart() > 0);
        Optional<Path> backup = plan.inPlace()
                ? Optional.empty()
                : file.backupName(replacesSource
                        && (!source.notices.isEmpty()
                                || Conversion.hasEarlierStates(requireNonNull(image))
                                || !image.choice().equals(VolumeChoice.NEWEST)));
        try (Document built = build(progress)) {
            Report report = reportOf(built);
            ByteRange session =
                    ByteRange.between(plan.sessionStart(), built.bytes().size());
            if (plan.inPlace()) {
                built.saver().audit(progress);
                file.writeInPlace(plan.blueprint(), built, session, verify, progress);
            } else {
                built.saver().verifyWrites(verify);
                built.saver()
                        .saveCopy(
                                session,
                                new NewImageFile.Name(
                                        file.path(), backup, replacesSource ? requireNonNull(image) : () -> {}),
                                progress);
                keptAs = backup;
                if (backup.isPresent()) {
                    file.moveMapTo(backup.get());
                }
            }
            return report;
        }
    }
}
