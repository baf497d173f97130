package org.pitland.volumeset;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.pitland.commit.CommitRules;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.Segment;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.overlay.OverlaySlice;
import org.pitland.udf.UdfVolume;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeHistory;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.edit.WriteStatus;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.NativeListing;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.VolumeLayout;

/**
 * A volume set whose members are ordinary volumes, shown as one volume. A file lies on one member, and a folder lies on
 * each member that holds something within it.
 */
public final class StandaloneSet implements Volume {
    private final OverlayDevice device;
    private final VolumeChoice choice;
    private final NavigableMap<Integer, MemberVolume> members = new TreeMap<>();
    private final List<Finding> absences = new ArrayList<>();

    private final MergedTree tree = new MergedTree(members);

    private StandaloneSet(OverlayDevice device, VolumeChoice choice, int blockSize) throws IOException {
        this.device = device;
        this.choice = choice;
        Collection<VolumeSetMember> labelled =
                VolumeSetMember.on(device, device.segments(), blockSize).values();
        Map<Long, Segment> byOrigin = new HashMap<>();
        device.segments().forEach(segment -> byOrigin.put(segment.range().start(), segment));
        for (VolumeSetMember member : labelled) {
            Segment segment = requireNonNull(byOrigin.get(member.origin()));
            try {
                Volume volume = UdfVolume.open(
                        member.session(),
                        VolumeChoice.NEWEST.withBlockSize(blockSize),
                        (on, start) -> ForeignExtents.NONE);
                members.put(member.number(), new MemberVolume(member.number(), volume, segment));
            } catch (UnreadableException e) {
                absences.add(UdfProblem.MEMBER_MISSING.at(
                        member.origin(), "member " + member.number() + " cannot be read: " + e.getMessage()));
            }
        }
        if (members.isEmpty()) {
            throw new DamageException("no member of the volume set can be read");
        }
        VolumeSetMember.missingAmong(labelled)
                .forEach(number -> absences.add(UdfProblem.MEMBER_MISSING.at(
                        0, labelled.iterator().next().missingMessage(number))));
    }

    /** Empty unless the device's segments are standalone members. */
    public static Optional<Volume> open(OverlayDevice device, VolumeChoice choice) throws IOException {
        Optional<VolumeSetMember> first = device.segments().isEmpty()
                ? Optional.empty()
                : SessionSearch.find(
                                new OverlaySlice(
                                        device, device.segments().get(0).range()),
                                VolumeChoice.NEWEST)
                        .flatMap(session -> VolumeSetMember.of(session, 0))
                        .filter(VolumeSetMember::isStandalone);
        if (first.isPresent() && choice.fileSet().isPresent()) {
            throw new DamageException("each standalone member has file sets of its own; open the member");
        }
        return first.isEmpty()
                ? Optional.empty()
                : Optional.of(new StandaloneSet(
                        device, choice, first.get().session().disc().blockSize()));
    }

    Collection<MemberVolume> members() {
        return members.values();
    }

    /** The findings about members that are missing. No listing shows their files. */
    public List<Finding> absences() {
        return List.copyOf(absences);
    }

    /** The member with the highest number. Its label and settings stand for those of the set. */
    private Volume last() {
        return requireNonNull(members.lastEntry()).getValue().volume();
    }

    @Override
    public Volume reopened() throws IOException {
        return new StandaloneSet(device, choice, blockSize());
    }

    @Override
    public int blockSize() {
        return last().blockSize();
    }

    @Override
    public Summary summary() throws IOException {
        long capacity = 0;
        long free = 0;
        for (MemberVolume member : members()) {
            Summary own = member.volume().summary();
            capacity += own.capacity();
            free += own.free();
        }
        Summary last = last().summary();
        return new Summary(last.label(), last.format(), last.extension(), blockSize(), capacity, free);
    }

    @Override
    public Report report() throws IOException {
        Map<String, Object> facts = new LinkedHashMap<>();
        List<Report.Region> regions = new ArrayList<>();
        for (MemberVolume member : members()) {
            Report own = member.volume().report();
            own.facts()
                    .forEach(fact -> facts.merge(
                            fact.key(), fact.value(), (earlier, later) -> combined(fact.key(), earlier, later)));
            own.regions()
                    .forEach(region -> regions.add(new Report.Region(
                            region.start() + member.origin() / blockSize(), region.blocks(), region.type())));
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
        return tree.memberOf(file).volume().content(MemberVolume.own(file));
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) throws IOException {
        return tree.memberOf(file).volume().dataRanges(MemberVolume.own(file)).stream()
                .map(range -> range.moved(tree.memberOf(file).origin()))
                .toList();
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        return tree.memberOf(link).volume().linkTarget(MemberVolume.own(link));
    }

    @Override
    public List<Entry> streams(Entry entry) throws IOException {
        return tree.memberOf(entry).volume().streams(MemberVolume.own(entry)).stream()
                .map(tree.memberOf(entry)::inSet)
                .toList();
    }

    @Override
    public List<Finding> findings() {
        return Stream.concat(
                        absences.stream(),
                        members().stream()
                                .flatMap(member -> member.inSet(member.volume().findings()).stream()))
                .toList();
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        List<Finding> found = new ArrayList<>(absences);
        List<CheckResult> results = new ArrayList<>();
        for (MemberVolume member : members()) {
            CheckResult own = member.volume().check(progress);
            results.add(own);
            found.addAll(member.inSet(own.findings()));
        }
        return new CheckResult() {
            @Override
            public List<Finding> findings() {
                return found;
            }

            @Override
            public boolean repair(Instant now) throws IOException {
                boolean mended = false;
                for (CheckResult own : results) {
                    mended |= own.repair(now);
                }
                return mended;
            }
        };
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) throws IOException {
        List<RecoverableFile> files = new ArrayList<>();
        for (MemberVolume member : members()) {
            member.volume().recoverableFiles(progress).forEach(file -> files.add(file.moved(member.origin())));
        }
        return files;
    }

    @Override
    public List<LabelField> labelFields() {
        return last().labelFields();
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        return new StandaloneEditor(this, now);
    }

    @Override
    public CommitRules commitRules() throws IOException {
        List<CommitRules> rules = new ArrayList<>();
        // A member that has not changed needs no busy mark. If nothing at all has changed, the caller wants to know
        // which blocks are unused, and then every member counts.
        boolean unchanged =
                device.changedRanges(new ByteRange(0, device.size())).isEmpty();
        for (MemberVolume member : members()) {
            if (unchanged || !device.changedRanges(member.segment().range()).isEmpty()) {
                rules.add(
                        member.volume().commitRules().placedAt(member.segment().range()));
            }
        }
        return CommitRules.joining(rules);
    }

    @Override
    public FormatSettings formatSettings() throws IOException {
        return last().formatSettings();
    }

    @Override
    public Optional<NativeListing> nativeListing() {
        return Optional.empty();
    }

    @Override
    public List<BootEntry> bootEntries() {
        return List.of();
    }

    @Override
    public Optional<ShrinkPlan> shrinkPlan() {
        return Optional.empty();
    }

    @Override
    public VolumeLayout layout() {
        return new StandaloneLayout(members(), tree, Addressing.linear(blockSize()));
    }

    @Override
    public VolumeHistory history() throws IOException {
        return new VolumeHistory(List.of(), last().history().fileSets());
    }

    /** The set is as protected as its most protected member, and read-only if any member is missing or read-only. */
    @Override
    public WriteStatus writeStatus() throws IOException {
        Optional<String> reason = absences.stream().map(Finding::message).findFirst();
        Protection protection = Protection.NONE;
        for (MemberVolume member : members()) {
            WriteStatus own = member.volume().writeStatus();
            protection = Collections.max(List.of(protection, own.protection()));
            reason =
                    reason.or(() -> own.lastingReadOnlyReason().map(text -> "member " + member.number() + ": " + text));
        }
        WriteStatus last = last().writeStatus();
        return new WriteStatus(
                protection,
                false,
                last.isWriteOnce(),
                last.isAppendable(),
                reason,
                last.repairRefusal(),
                Optional.of("it is a volume set, which grows by gaining a member"),
                Optional.empty());
    }

    @Override
    public Limits limits() throws IOException {
        return reopened().edit(Instant.EPOCH).limits();
    }
}
