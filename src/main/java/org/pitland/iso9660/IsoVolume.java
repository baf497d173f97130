package org.pitland.iso9660;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pitland.commit.CommitRules;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.edit.IsoEditor;
import org.pitland.iso9660.edit.IsoFreeSpace;
import org.pitland.iso9660.edit.IsoSetting;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.HierarchyReader;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.IsoSessions;
import org.pitland.iso9660.read.IsoUsedSpace;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.text.Sizes;
import org.pitland.volume.FileLengths;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeHistory;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.edit.WriteStatus;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Medium;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.NativeListing;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.VolumeLayout;
import org.pitland.volume.video.DvdCheck;
import org.pitland.volume.video.DvdVideo;

/**
 * An ISO 9660 volume as a {@link Volume}. It shows one of its hierarchies, by default the one with the fullest names.
 */
public final class IsoVolume implements Volume {
    private final IsoImage image;
    private final VolumeChoice choice;
    private final Hierarchy shown;
    private final HierarchyReader tree;
    private final FindingLog findings = new FindingLog();
    private @Nullable IsoFreeSpace savedSpace;

    private IsoVolume(IsoImage image, VolumeChoice choice) throws IOException {
        this.image = image;
        this.choice = choice;
        Hierarchy chosen = switch (choice.tree().orElse(VolumeChoice.Tree.ISO)) {
            case UDF, ISO, EFI -> image.preferred();
            case PRIMARY -> image.primary().withoutRockRidge();
            case JOLIET -> image.joliet().orElseThrow(() -> new DamageException("the image has no Joliet tree"));
        };
        shown = chosen.inCharset(choice.charset());
        tree = new HierarchyReader(image, shown);
        long missing = image.declaredSectors() * SECTOR - image.device().size();
        if (missing > 0) {
            findings.add(IsoProblem.ISO_TRUNCATED.at(
                    image.device().size() - 1,
                    "the image is truncated: " + Sizes.exact(missing) + " are missing from its end"));
        }
    }

    /** Opens the volume of the session that starts at a sector; empty if there is none. */
    public static Optional<IsoVolume> open(OverlayDevice device, long start, VolumeChoice choice) throws IOException {
        Optional<IsoImage> image = IsoImage.read(device, start);
        return image.isEmpty() ? Optional.empty() : Optional.of(new IsoVolume(image.get(), choice));
    }

    /** The bytes that the ISO 9660 side of a session uses, which a UDF volume beside it must leave alone. */
    public static ForeignExtents foreignExtents(OverlayDevice device, long sessionStart) throws IOException {
        return IsoImage.read(device, sessionStart / SECTOR)
                .<ForeignExtents>map(IsoUsedSpace::new)
                .orElse(ForeignExtents.NONE);
    }

    public IsoImage image() {
        return image;
    }

    @Override
    public IsoVolume reopened() throws IOException {
        IsoVolume fresh = open(image.device(), image.start(), choice)
                .orElseThrow(() -> new DamageException("the volume's descriptors can no longer be found"));
        fresh.savedSpace = savedSpace;
        return fresh;
    }

    @Override
    public int blockSize() {
        return SECTOR;
    }

    /**
     * Joliet's label has room for half as many characters, so the primary label is shown if Joliet's is only its start.
     */
    private String label() {
        String primary = IsoDescriptor.SINGLE_BYTE.volumeId.get(image.primary().descriptor());
        String own = shown.form().volumeId.get(shown.descriptor());
        String label = primary.startsWith(own) ? primary : own;
        return shown.decode(Bytes.of(label.getBytes(StandardCharsets.ISO_8859_1)))
                .orElse(label);
    }

    @Override
    public Summary summary() {
        String format = shown.isPlain() ? shown.title() : "ISO 9660 (" + shown.title() + ")";
        return new Summary(label(), format, Summary.USUAL_EXTENSION, SECTOR, image.declaredSectors() * SECTOR, 0);
    }

    @Override
    public Report report() throws IOException {
        Bytes primary = image.primary().descriptor();
        IsoDescriptor form = IsoDescriptor.SINGLE_BYTE;
        List<String> trees = image.hierarchies().stream().map(Hierarchy::title).toList();
        List<Report.Fact> facts = new ArrayList<>(List.of(
                new Report.Fact("label", label()),
                new Report.Fact("format", "iso9660"),
                new Report.Fact("trees", String.join(", ", trees)),
                new Report.Fact("owner", form.preparer.get(primary)),
                new Report.Fact("organization", form.publisher.get(primary)),
                new Report.Fact("appid", form.application.get(primary)),
                new Report.Fact("blocksize", (long) SECTOR),
                new Report.Fact("blocks", image.device().size() / SECTOR),
                new Report.Fact("usedblocks", image.declaredSectors()),
                new Report.Fact("accesstype", "readonly"),
                new Report.Fact("bootable", BootCatalog.recordSector(image).isPresent() ? "yes" : "no")));
        List<String> starts = new ArrayList<>(List.of(String.valueOf(image.start())));
        IsoSessions.before(image).forEach(session -> starts.add(0, String.valueOf(session.start())));
        if (starts.size() > 1) {
            facts.add(new Report.Fact("sessions", String.join(" ", starts)));
        }
        long first = image.descriptors().firstKey();
        return new Report(
                facts, List.of(new Report.Region(first, image.descriptors().size(), "VRS")));
    }

    @Override
    public Entry root() throws IOException {
        return tree.root();
    }

    @Override
    public List<Entry> list(Entry folder) throws IOException {
        return tree.list(folder);
    }

    @Override
    public Optional<Entry> child(Entry folder, String name) throws IOException {
        return tree.child(folder, name);
    }

    @Override
    public Content content(Entry file) throws IOException {
        return tree.contentOf(file);
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) throws IOException {
        return tree.entryOf(file).ranges();
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        return RockRidge.target(tree.entryOf(link));
    }

    @Override
    public List<Finding> findings() {
        return findings.all();
    }

    @Override
    public VolumeHistory history() throws IOException {
        List<VolumeChoice.Alternative> all = new ArrayList<>(otherTrees());
        for (IsoImage session : IsoSessions.before(image)) {
            String label =
                    IsoDescriptor.SINGLE_BYTE.volumeId.get(session.primary().descriptor());
            all.add(new VolumeChoice.Alternative(
                    "Session at sector " + session.start() + ", " + label,
                    VolumeChoice.NEWEST.withStart(session.start()).withCharset(choice.charset())));
        }
        return new VolumeHistory(all, List.of());
    }

    public List<VolumeChoice.Alternative> otherTrees() {
        Map<VolumeChoice.Tree, Hierarchy> trees = new EnumMap<>(Map.of(VolumeChoice.Tree.ISO, image.preferred()));
        if (image.preferred().hasRockRidge()) {
            image.joliet().ifPresent(joliet -> trees.put(VolumeChoice.Tree.JOLIET, joliet));
        }
        if (image.preferred().hasRockRidge() || image.preferred().isJoliet()) {
            trees.put(VolumeChoice.Tree.PRIMARY, image.primary().withoutRockRidge());
        }
        return trees.entrySet().stream()
                .map(entry -> new VolumeChoice.Alternative(
                        entry.getValue().title() + " tree", choice.withTree(entry.getKey())))
                .toList();
    }

    @Override
    public List<BootEntry> bootEntries() throws IOException {
        return bootEntriesAmong(this);
    }

    /** The boot entries, each with the path of its boot image in {@code files}, which is any tree of this image. */
    public List<BootEntry> bootEntriesAmong(Volume files) throws IOException {
        List<BootCatalog.Slot> slots = BootCatalog.slotsOf(image);
        Map<Long, Entry> byStart = slots.isEmpty()
                ? Map.of()
                : TreeWalk.filesAt(
                        files, slots.stream().map(BootCatalog.Slot::start).collect(Collectors.toSet()));
        IsoUsedSpace usedSpace = new IsoUsedSpace(image);
        List<BootEntry> entries = new ArrayList<>();
        for (BootCatalog.Slot slot : slots) {
            Optional<Entry> file = Optional.ofNullable(byStart.get(slot.start()));
            long rest = Math.max(0, image.device().size() - slot.start());
            long length = file.isPresent() ? file.get().size() : Math.min(usedSpace.lengthOf(slot), rest);
            entries.add(BootCatalog.describe(image.device(), slot, length, file.map(Entry::path)));
        }
        return entries;
    }

    @Override
    public List<LabelField> labelFields() {
        Bytes primary = image.primary().descriptor();
        return IsoSetting.ALL.stream()
                .map(setting -> new LabelField(
                        setting.key(), setting.title(), setting.primaryField().get(primary)))
                .toList();
    }

    @Override
    public Optional<ShrinkPlan> shrinkPlan() throws IOException {
        return Optional.of(new IsoFreeSpace(image).shrinkPlan().keeping(DvdVideo.spanIn(this)));
    }

    @Override
    public WriteStatus writeStatus() throws IOException {
        return new WriteStatus(
                readOnlyReason(),
                Optional.empty(),
                image.device().isResizable() ? Optional.empty() : Optional.of("it lies in a partition or on a device"),
                new Disk(image.device()).hasHfs() ? Optional.of(Disk.HFS_WARNING) : Optional.empty());
    }

    private Optional<String> readOnlyReason() throws IOException {
        if (image.identifierAt(image.descriptors().lastKey() + 1).equals("BEA01")) {
            return Optional.of("it also has a UDF volume, which cannot be read and so cannot be kept in step");
        }
        if (shown.charset().isPresent()) {
            return Optional.of("its names are shown in " + shown.charset().get()
                    + ", in which Pitland does not write; convert it");
        }
        if (image.start() > 0 && choice.startBlock().isEmpty()) {
            return Optional.of("it is a later session of a disc; convert it to edit it");
        }
        if (choice.startBlock().isPresent() && IsoSessions.isSuperseded(image)) {
            return Optional.of("it is an earlier session; convert it to edit it");
        }
        String otherTree = "only its " + image.preferred().title() + " tree can be edited, and the others follow it";
        return findings.firstError()
                .or(() -> shown.equals(image.preferred()) ? Optional.empty() : Optional.of(otherTree));
    }

    private IsoFreeSpace savedSpace() throws IOException {
        if (savedSpace == null) {
            // A new image has no saved state, and its empty volume stands for that.
            OverlayDevice saved = image.device().saved();
            savedSpace = new IsoFreeSpace(
                    IsoImage.read(saved.size() == 0 ? image.device().snapshot() : saved, image.start())
                            .orElseThrow(() -> new DamageException("the saved image has no ISO 9660 volume")));
        }
        return savedSpace;
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        return new IsoEditor(image, savedSpace());
    }

    @Override
    public CommitRules commitRules() throws IOException {
        return CommitRules.of(savedSpace()::freeIn);
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        IsoChecker structures = new IsoChecker(this, new FileLengths(), now -> repair(IsoEditor::reorder), progress);
        return DvdCheck.after(structures, this, image.device(), now -> repair(IsoEditor::repairDvd));
    }

    private void repair(Consumer<IsoEditor> request) throws IOException {
        IsoEditor editor = new IsoEditor(reopened().image, savedSpace());
        request.accept(editor);
        editor.finish();
    }

    @Override
    public FormatSettings formatSettings() {
        return FormatSettings.NONE
                .with(CommonOptions.LABEL, label())
                .with(CommonOptions.MEDIUM, Medium.DVD)
                .with(CommonOptions.BLOCK_SIZE, (long) SECTOR)
                .with(CommonOptions.BRIDGE, true);
    }

    @Override
    public Optional<NativeListing> nativeListing() {
        return Optional.empty();
    }

    @Override
    public List<Entry> streams(Entry entry) {
        return List.of();
    }

    @Override
    public VolumeLayout layout() {
        return new IsoLayout(image, shown, tree);
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) {
        return List.of();
    }

    @Override
    public Limits limits() throws IOException {
        return reopened().edit(Instant.EPOCH).limits();
    }
}
