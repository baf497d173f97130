package org.pitland.udf;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.block.BlockDevice;
import org.pitland.block.ByteRange;
import org.pitland.block.CommitRules;
import org.pitland.block.Content;
import org.pitland.block.Progress;
import org.pitland.block.TruncatedException;
import org.pitland.disk.Disk;
import org.pitland.udf.check.UdfInspection;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.disc.Member;
import org.pitland.udf.disc.Problem;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.edit.Resizing;
import org.pitland.udf.edit.UdfEditor;
import org.pitland.udf.edit.Workspace;
import org.pitland.udf.free.PartitionSpaceMap;
import org.pitland.udf.free.Vacancy;
import org.pitland.udf.inspect.FileStructures;
import org.pitland.udf.inspect.Occupation;
import org.pitland.udf.inspect.UdfReport;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.recover.UdfRemnants;
import org.pitland.udf.tree.FileSets;
import org.pitland.udf.tree.FileTree;
import org.pitland.udf.tree.Identifiers;
import org.pitland.volume.Address;
import org.pitland.volume.DamageException;
import org.pitland.volume.Entry;
import org.pitland.volume.FileSet;
import org.pitland.volume.Finding;
import org.pitland.volume.FindingLog;
import org.pitland.volume.Inspection;
import org.pitland.volume.Neighbours;
import org.pitland.volume.Protection;
import org.pitland.volume.Remnant;
import org.pitland.volume.Report;
import org.pitland.volume.Room;
import org.pitland.volume.Selection;
import org.pitland.volume.Setting;
import org.pitland.volume.SpaceMap;
import org.pitland.volume.Structure;
import org.pitland.volume.Summary;
import org.pitland.volume.Volume;

/** A UDF volume in one state. */
public final class UdfVolume implements Volume {
    private final LogicalVolume volume;
    private final Selection selection;
    private final Neighbours.Finder finder;
    private final FileSets fileSets;
    private final FileTree tree;
    private final Vacancy vacancy;
    private final List<Finding> findingsAtOpening;
    private @Nullable UdfVolume saved;

    private UdfVolume(Session session, Selection selection, Neighbours.Finder finder) throws IOException {
        this.finder = finder;
        this.selection = selection;
        session.reportFindings();
        volume = asOf(LogicalVolume.open(session, selection.vatBlock()), selection.fileSet());
        fileSets = FileSets.read(volume);
        tree = new FileTree(volume, fileSets.root());
        tree.root();
        vacancy = Occupation.vacancyOf(volume, finder);
        findingsAtOpening = findings();
    }

    private static LogicalVolume asOf(LogicalVolume newest, OptionalLong wanted) throws IOException {
        if (wanted.isEmpty()) {
            return newest;
        }
        NavigableMap<Long, FileSets.Member> sets = FileSets.read(newest).prevailing();
        if (!sets.containsKey(wanted.getAsLong())) {
            throw new DamageException("there is no file set " + wanted.getAsLong() + "; they run from "
                    + sets.firstKey() + " to " + sets.lastKey());
        }
        return wanted.getAsLong() == sets.lastKey() ? newest : newest.asOf(wanted.getAsLong());
    }

    /** The byte at which the session starts. */
    public long sessionStart() {
        return volume.disc().offsetOf(volume.session().start());
    }

    /** Opens the UDF volume on a device; empty if there is none. */
    public static Optional<UdfVolume> open(BlockDevice device, Selection selection, Neighbours.Finder finder)
            throws IOException {
        Optional<Session> session = SessionSearch.find(device, selection, new FindingLog());
        if (session.isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(new UdfVolume(session.get(), selection, finder));
        } catch (DamageException | TruncatedException e) {
            if (!session.get().reserve().isSound() || session.get().sequencesAgree()) {
                throw e;
            }
            Session spare = SessionSearch.find(device, selection, new FindingLog())
                    .orElseThrow()
                    .swapped();
            spare.disc()
                    .report(
                            Problem.MAIN_SEQUENCE_WRONG,
                            spare.reserve().extents().get(0).start(),
                            "the main volume descriptors do not fit the volume; the reserve's are used");
            return Optional.of(new UdfVolume(spare, selection, finder));
        }
    }

    @Override
    public UdfVolume reopened() throws IOException {
        UdfVolume fresh = openOn(device())
                .orElseThrow(() -> new DamageException("the volume's descriptors can no longer be found"));
        fresh.saved = saved;
        return fresh;
    }

    private Optional<UdfVolume> openOn(BlockDevice device) throws IOException {
        return open(device, selection.withBlockSize(volume.blockSize()), finder);
    }

    public BlockDevice device() {
        return volume.disc().device();
    }

    private Optional<UdfVolume> saved() throws IOException {
        if (saved == null) {
            saved = openOn(device().saved()).orElse(null);
        }
        return Optional.ofNullable(saved);
    }

    @Override
    public Summary summary() throws IOException {
        long size = volume.blockSize();
        return new Summary(
                volume.label(),
                "UDF " + volume.revision(),
                (int) size,
                volume.dataPartitions().stream().mapToLong(Partition::length).sum() * size,
                freeBlocks() * size);
    }

    /** A pressed disc has no free space, whatever gaps its image has. */
    private long freeBlocks() throws IOException {
        long free = 0;
        for (PhysicalPartition data : volume.dataPartitions()) {
            free += freeBlocks(data);
        }
        return free;
    }

    private long freeBlocks(PhysicalPartition data) throws IOException {
        return switch (vacancy.sourceOf(data)) {
            case RECORDED -> vacancy.freeBlocks(data);
            case APPENDED -> data.length() - volume.vat().orElseThrow().block() - 1;
            case DERIVED ->
                Math.min(
                        data.length(),
                        volume.integrity().freeBlocks(data.reference()).orElse(0));
        };
    }

    @Override
    public Report report() throws IOException {
        return UdfReport.of(volume, fileSets.current().bytes(), freeBlocks());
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
        return tree.node(file).content(volume).whole();
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        return tree.linkTarget(link);
    }

    @Override
    public List<Entry> streams(Entry entry) throws IOException {
        return tree.streams(entry);
    }

    @Override
    public ByteRange placeOf(Entry entry) throws IOException {
        return new ByteRange(volume.offsetOf(tree.node(entry).icb().location()), volume.blockSize());
    }

    @Override
    public List<Structure> structures() {
        return new VolumeStructures(volume).all();
    }

    @Override
    public Structure structureOf(Entry entry) throws IOException {
        return new FileStructures(volume).of(tree, entry);
    }

    @Override
    public List<SpaceMap> spaceMaps() throws IOException {
        return PartitionSpaceMap.of(volume);
    }

    @Override
    public List<Finding> findings() {
        return volume.disc().findings().all();
    }

    @Override
    public Optional<Structure> recognise(long offset) throws IOException {
        return new VolumeStructures(volume).recognise(offset / volume.blockSize());
    }

    @Override
    public List<Setting> settings() {
        return Identifiers.of(volume, fileSets.current().bytes()).settings();
    }

    @Override
    public Protection protection() {
        return FileSets.protectionOf(
                FileSets.protectionFlags(volume, fileSets.current().bytes()));
    }

    @Override
    public boolean isWriteOnce() {
        return volume.isWriteOnce();
    }

    @Override
    public boolean isAppendable() {
        return volume.isAppendable();
    }

    @Override
    public List<ByteRange> labelRanges() {
        List<ByteRange> ranges = new ArrayList<>(volume.session().labelRanges());
        volume.integrity()
                .descriptors()
                .forEach(descriptor ->
                        ranges.add(volume.disc().rangeOf(volume.disc().sectorsOf(descriptor))));
        for (Member member : volume.otherMembers()) {
            member.session().labelRanges().forEach(range -> ranges.add(range.moved(member.origin())));
        }
        return ByteRange.union(ranges);
    }

    @Override
    public Optional<String> lastingReadOnlyReason() throws IOException {
        return EditRefusal.of(vacancy, fileSets, findingsAtOpening);
    }

    @Override
    public UdfEditor edit(Instant now) throws IOException {
        return new UdfEditor(
                new Workspace(vacancy, saved().map(before -> before.vacancy).orElse(null), now), fileSets.root());
    }

    @Override
    public CommitRules commitRules() throws IOException {
        Optional<UdfVolume> before = saved();
        return before.isEmpty() ? CommitRules.KEEP_ALL : SavingRules.over(before.get().vacancy);
    }

    @Override
    public int blockSize() {
        return volume.blockSize();
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) throws IOException {
        return tree.node(file).content(volume).locate(0, file.size());
    }

    @Override
    public List<Address> addressesOf(long offset) {
        return volume.partitions().stream()
                .flatMap(partition -> partition.blockAt(offset / volume.blockSize()).stream()
                        .mapToObj(block -> new Address(partition.reference(), partition.kind(), block)))
                .toList();
    }

    @Override
    public OptionalLong offsetOf(int partition, long block) {
        try {
            return block < 0
                    ? OptionalLong.empty()
                    : OptionalLong.of(volume.offsetOf(new BlockAddress(partition, block)));
        } catch (DamageException unmapped) {
            return OptionalLong.empty();
        }
    }

    @Override
    public List<Selection.Alternative> alternatives() throws IOException {
        return EarlierStates.of(volume, fileSets, selection);
    }

    @Override
    public Optional<String> fixedSizeReason() {
        return Resizing.refusal(volume);
    }

    @Override
    public Room room() throws IOException {
        return Shrinking.roomIn(vacancy, this);
    }

    @Override
    public Optional<String> editWarning() throws IOException {
        return Occupation.hasHfs(volume) ? Optional.of(Disk.HFS_WARNING) : Optional.empty();
    }

    @Override
    public Inspection inspect(Progress progress) throws IOException {
        return UdfInspection.of(device(), selection.withBlockSize(blockSize()), finder, progress)
                .orElseGet(() -> Inspection.of(findings()));
    }

    @Override
    public Optional<String> repairRefusal() throws IOException {
        return EditRefusal.ofRepair(volume, fileSets);
    }

    @Override
    public List<Remnant> remnants(Progress progress) throws IOException {
        return UdfRemnants.find(device(), selection.withBlockSize(blockSize()), progress);
    }

    @Override
    public List<FileSet> fileSets() throws IOException {
        return fileSets.describe(volume);
    }
}
