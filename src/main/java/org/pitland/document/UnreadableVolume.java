package org.pitland.document;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.pitland.commit.CommitRules;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.text.Text;
import org.pitland.volume.Volume;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;

/** Stands in for a volume that cannot be opened, so that its bytes can still be seen, changed and saved. */
public record UnreadableVolume(Opener opener, String reason, int blockSize) implements Volume {
    /** Tries to open the real volume. */
    @FunctionalInterface
    interface Opener {
        Volume open() throws IOException;
    }

    static Volume orElse(Opener opener, int blockSize) {
        try {
            return opener.open();
        } catch (IOException e) {
            return new UnreadableVolume(opener, Text.of(e), blockSize);
        }
    }

    private DamageException failure() {
        return new DamageException(reason);
    }

    @Override
    public Volume reopened() throws IOException {
        return opener.open();
    }

    @Override
    public Summary summary() {
        return new Summary("", "Unreadable", blockSize, 0, 0);
    }

    @Override
    public Report report() throws IOException {
        throw failure();
    }

    @Override
    public Entry root() {
        return new Entry(EntryPath.ROOT, EntryKind.FOLDER, 0, Attributes.of(0, Instant.EPOCH), 0, 1);
    }

    @Override
    public List<Entry> list(Entry folder) {
        return List.of();
    }

    @Override
    public Optional<Entry> child(Entry folder, String name) {
        return Optional.empty();
    }

    @Override
    public Content content(Entry file) throws IOException {
        throw failure();
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) {
        return List.of();
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        throw failure();
    }

    @Override
    public ByteRange placeOf(Entry entry) {
        return new ByteRange(0, 0);
    }

    @Override
    public List<Structure> structures() {
        return List.of(structureOf(root()));
    }

    @Override
    public Structure structureOf(Entry entry) {
        return new Structure(null, Structure.UNREADABLE).withDetail(reason);
    }

    @Override
    public List<SpaceMap> spaceMaps() {
        return List.of();
    }

    @Override
    public List<Finding> findings() {
        return List.of(new Finding("volume-unreadable", Finding.Severity.ERROR, 0, "", reason));
    }

    @Override
    public List<LabelField> labelFields() {
        return List.of();
    }

    @Override
    public List<ByteRange> labelRanges() throws IOException {
        throw failure();
    }

    @Override
    public Optional<String> lastingReadOnlyReason() {
        return Optional.of(reason);
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        throw failure();
    }

    @Override
    public CommitRules commitRules() {
        return CommitRules.KEEP_ALL;
    }

    @Override
    public CheckResult check(Progress progress) {
        return CheckResult.of(findings());
    }
}
