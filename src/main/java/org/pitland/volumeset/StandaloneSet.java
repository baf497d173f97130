package org.pitland.volumeset;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.pitland.commit.CommitRules;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.Segment;
import org.pitland.io.TruncatedException;
import org.pitland.udf.UdfVolume;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.volume.FileSet;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.PartitionBlock;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;

/** Ordinary volumes as one tree. A file lies on one member, and a folder on each that holds something within it. */
public final class StandaloneSet implements Volume {
    private final BlockDevice device;
    private final VolumeChoice selection;
    private final NavigableMap<Integer, MemberVolume> parts = new TreeMap<>();
    private final List<Finding> absences = new ArrayList<>();

    private final MergedTree tree = new MergedTree(parts);

    private StandaloneSet(BlockDevice device, VolumeChoice selection, int blockSize) throws IOException {
        this.device = device;
        this.selection = selection;
        Collection<VolumeSetMember> members =
                VolumeSetMember.on(device, device.segments(), blockSize).values();
        for (VolumeSetMember member : members) {
            Segment surface = device.segments().stream()
                    .filter(each -> each.range().start() == member.origin())
                    .findFirst()
                    .orElseThrow();
            try {
                Volume volume = UdfVolume.open(
                                surface.of(device),
                                VolumeChoice.NEWEST.withBlockSize(blockSize),
                                (on, start) -> ForeignExtents.NONE)
                        .orElseThrow();
                parts.put(member.number(), new MemberVolume(member.number(), volume, surface));
            } catch (DamageException | TruncatedException e) {
                absences.add(UdfProblem.MEMBER_MISSING.at(
                        member.origin(), "member " + member.number() + " cannot be read: " + e.getMessage()));
            }
        }
        if (parts.isEmpty()) {
            throw new DamageException("no member of the volume set can be read");
        }
        VolumeSetMember.missingAmong(members)
                .forEach(number -> absences.add(UdfProblem.MEMBER_MISSING.at(
                        0, members.iterator().next().missingMessage(number))));
    }

    /** Empty unless the device's surfaces are standalone members. */
    public static Optional<Volume> open(BlockDevice device, VolumeChoice selection) throws IOException {
        Optional<VolumeSetMember> first = device.segments().isEmpty()
                ? Optional.empty()
                : SessionSearch.find(device.segments().get(0).of(device), VolumeChoice.NEWEST, new FindingLog())
                        .flatMap(session -> VolumeSetMember.of(session, 0))
                        .filter(VolumeSetMember::isStandalone);
        if (first.isPresent() && selection.fileSet().isPresent()) {
            throw new DamageException("each standalone member has file sets of its own; open the member");
        }
        return first.isEmpty()
                ? Optional.empty()
                : Optional.of(new StandaloneSet(
                        device, selection, first.get().session().disc().blockSize()));
    }

    Collection<MemberVolume> parts() {
        return parts.values();
    }

    /** The member that speaks for the set. */
    private Volume last() {
        return requireNonNull(parts.lastEntry()).getValue().volume();
    }

    @Override
    public Volume reopened() throws IOException {
        return new StandaloneSet(device, selection, blockSize());
    }

    @Override
    public int blockSize() {
        return last().blockSize();
    }

    @Override
    public Summary summary() throws IOException {
        long capacity = 0;
        long free = 0;
        for (MemberVolume part : parts()) {
            Summary own = part.volume().summary();
            capacity += own.capacity();
            free += own.free();
        }
        Summary last = last().summary();
        return new Summary(last.label(), last.format(), blockSize(), capacity, free);
    }

    @Override
    public Report report() throws IOException {
        Map<String, Object> facts = new LinkedHashMap<>();
        List<Report.Region> regions = new ArrayList<>();
        for (MemberVolume part : parts()) {
            Report own = part.volume().report();
            own.facts()
                    .forEach(fact -> facts.merge(
                            fact.key(), fact.value(), (earlier, later) -> combined(fact.key(), earlier, later)));
            own.regions()
                    .forEach(region -> regions.add(new Report.Region(
                            region.start() + part.origin() / blockSize(), region.blocks(), region.type())));
        }
        return new Report(
                facts.entrySet().stream()
                        .map(fact -> new Report.Fact(fact.getKey(), fact.getValue()))
                        .toList(),
                regions);
    }

    /** Counts add up, and one member that is open or protected makes the set so. */
    private static Object combined(String key, Object earlier, Object later) {
        if (earlier instanceof Long sum
                && later instanceof Long more
                && (key.endsWith("blocks") || key.startsWith("num"))) {
            return sum + more;
        }
        return (key.equals("integrity") && !earlier.equals("closed"))
                        || (key.endsWith("protect") && earlier.equals("yes"))
                ? earlier
                : later;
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
        return tree.partOf(file).volume().content(MemberVolume.own(file));
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) throws IOException {
        return tree.partOf(file).volume().dataRanges(MemberVolume.own(file)).stream()
                .map(range -> range.moved(tree.partOf(file).origin()))
                .toList();
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        return tree.partOf(link).volume().linkTarget(MemberVolume.own(link));
    }

    @Override
    public List<Entry> streams(Entry entry) throws IOException {
        return tree.partOf(entry).volume().streams(MemberVolume.own(entry)).stream()
                .map(tree.partOf(entry)::inSet)
                .toList();
    }

    @Override
    public ByteRange placeOf(Entry entry) throws IOException {
        return tree.partOf(entry)
                .volume()
                .placeOf(MemberVolume.own(entry))
                .moved(tree.partOf(entry).origin());
    }

    @Override
    public List<Structure> structures() {
        return parts().stream().map(MemberVolume::structure).toList();
    }

    @Override
    public Structure structureOf(Entry entry) throws IOException {
        MemberVolume part = tree.partOf(entry);
        Structure node = part.structure();
        for (Structure own : part.volume().structureOf(MemberVolume.own(entry)).lineage()) {
            node = own.moved(node, part.origin());
        }
        return node;
    }

    @Override
    public List<SpaceMap> spaceMaps() throws IOException {
        List<SpaceMap> maps = new ArrayList<>();
        for (MemberVolume part : parts()) {
            part.volume().spaceMaps().forEach(own -> maps.add(new MemberSpaceMap(part, own)));
        }
        return maps;
    }

    @Override
    public List<PartitionBlock> addressesOf(long offset) {
        return parts().stream()
                .filter(part -> part.segment().range().contains(offset))
                .flatMap(part -> part.volume().addressesOf(offset - part.origin()).stream()
                        .map(own -> new PartitionBlock(part.number() - 1, part.title(), own.block())))
                .toList();
    }

    @Override
    public OptionalLong offsetOf(int partition, long block) {
        MemberVolume part = parts.get(partition + 1);
        return part == null
                ? OptionalLong.empty()
                : part.volume().offsetOf(0, block).stream()
                        .map(offset -> offset + part.origin())
                        .findFirst();
    }

    @Override
    public List<Finding> findings() {
        return Stream.concat(
                        absences.stream(),
                        parts().stream()
                                .flatMap(part -> part.inSet(part.volume().findings()).stream()))
                .toList();
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        List<Finding> found = new ArrayList<>(absences);
        List<CheckResult> inspections = new ArrayList<>();
        for (MemberVolume part : parts()) {
            CheckResult own = part.volume().check(progress);
            inspections.add(own);
            found.addAll(part.inSet(own.findings()));
        }
        return new CheckResult() {
            @Override
            public List<Finding> findings() {
                return found;
            }

            @Override
            public boolean repair(Instant now) throws IOException {
                boolean mended = false;
                for (CheckResult own : inspections) {
                    mended |= own.repair(now);
                }
                return mended;
            }
        };
    }

    @Override
    public Optional<String> repairRefusal() throws IOException {
        return last().repairRefusal();
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) throws IOException {
        List<RecoverableFile> remnants = new ArrayList<>();
        for (MemberVolume part : parts()) {
            remnants.addAll(part.volume().recoverableFiles(progress));
        }
        return remnants;
    }

    @Override
    public List<FileSet> fileSets() throws IOException {
        return last().fileSets();
    }

    @Override
    public List<LabelField> labelFields() {
        return last().labelFields();
    }

    @Override
    public Protection protection() {
        return parts().stream()
                .map(part -> part.volume().protection())
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    @Override
    public boolean isWriteOnce() {
        return last().isWriteOnce();
    }

    @Override
    public boolean isAppendable() {
        return last().isAppendable();
    }

    @Override
    public Optional<String> fixedSizeReason() {
        return Optional.of("it is a volume set, which grows by gaining a member");
    }

    @Override
    public List<ByteRange> labelRanges() throws IOException {
        List<ByteRange> ranges = new ArrayList<>();
        for (MemberVolume part : parts()) {
            part.volume().labelRanges().forEach(range -> ranges.add(range.moved(part.origin())));
        }
        return ByteRange.union(ranges);
    }

    @Override
    public Optional<String> lastingReadOnlyReason() throws IOException {
        Optional<String> reason = absences.stream().map(Finding::message).findFirst();
        for (MemberVolume part : parts()) {
            reason = reason.isPresent()
                    ? reason
                    : part.volume().lastingReadOnlyReason().map(own -> "member " + part.number() + ": " + own);
        }
        return reason;
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        return new StandaloneEditor(this, now);
    }

    @Override
    public CommitRules commitRules() throws IOException {
        List<CommitRules> rules = new ArrayList<>();
        // A member that stays as it is needs no mark. With no change at all, the caller is asking what is unused.
        boolean unchanged =
                device.changedRanges(new ByteRange(0, device.size())).isEmpty();
        for (MemberVolume part : parts()) {
            if (unchanged || !device.changedRanges(part.segment().range()).isEmpty()) {
                rules.add(part.volume().commitRules().placedAt(part.segment().range()));
            }
        }
        return CommitRules.joining(rules);
    }
}
