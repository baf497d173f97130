package org.pitland.audit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pitland.boot.BootReferences;
import org.pitland.boot.Loader;
import org.pitland.disk.DiskPartition;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Slice;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Proves that each boot entry, partition and pointer leads to the same content as before, or to what was asked for. */
final class ReferenceAudit {
    /**
     * What a boot entry should lead to.
     *
     * @param index of the change that set it; -1 if it is as it was saved
     * @param content its bytes, unless a file has its path
     */
    private record Expected(
            @Nullable BootEntry saved,
            int index,
            @Nullable EntryPath file,
            @Nullable Content content) {}

    private final SaveAudit.State edited;
    private final BootReferences now;
    private final FileAudit files;
    private final List<Expected> expected = new ArrayList<>();

    private ReferenceAudit(SaveAudit.State edited, FileAudit files) {
        this.edited = edited;
        this.files = files;
        now = edited.references();
    }

    static void run(SaveAudit.@Nullable State saved, SaveAudit.State edited, ChangeLog log, FileAudit files)
            throws IOException {
        ReferenceAudit audit = new ReferenceAudit(edited, files);
        if (saved != null) {
            saved.references()
                    .entries()
                    .forEach(entry -> audit.expected.add(new Expected(
                            entry, -1, entry.path().orElse(null), new Slice(saved.device(), entry.image()))));
        }
        audit.applyRequests(log);
        audit.checkEntries(log);
        boolean tablesMade = log.ofKind(ChangeLog.TablesMade.class).findAny().isPresent();
        if (tablesMade) {
            audit.checkNewTables();
        }
        if (saved != null) {
            audit.checkPartitions(saved, tablesMade);
        }
    }

    private void applyRequests(ChangeLog log) {
        for (int i = 0; i < log.changes().size(); i++) {
            if (log.changes().get(i) instanceof ChangeLog.BootRemoved removed) {
                expected.remove(removed.index());
            } else if (log.changes().get(i) instanceof ChangeLog.BootMadeDefault moved) {
                expected.add(0, expected.remove(moved.index()));
            } else if (log.changes().get(i) instanceof ChangeLog.BootSet set) {
                Expected replaced = set.index() < expected.size() ? expected.remove(set.index()) : null;
                expected.add(
                        set.index(),
                        new Expected(replaced == null ? null : replaced.saved, i, set.file(), set.content()));
            }
        }
    }

    private void checkEntries(ChangeLog log) throws IOException {
        AuditException.check(
                now.entries().size() == expected.size(),
                "the image has " + now.entries().size() + " boot entries, and should have " + expected.size());
        for (int i = 0; i < expected.size(); i++) {
            BootEntry entry = now.entries().get(i);
            AuditException.check(
                    leadsTo(entry, expected.get(i), log), "boot entry " + (i + 1) + " does not lead to its image");
            BootEntry old = expected.get(i).saved;
            AuditException.check(
                    old == null
                            || expected.get(i).index >= 0
                            || !old.infoTable()
                            || entry.infoTable()
                            || Loader.at(edited.device(), entry.image().start()) == Loader.WINDOWS,
                    "the image of boot entry " + (i + 1) + " has a stale info table");
        }
    }

    private boolean leadsTo(BootEntry entry, Expected wanted, ChangeLog log) throws IOException {
        ChangeLog.Fate fate = wanted.file == null ? null : fateOfBootFile(log, wanted.file, wanted.index);
        Optional<Entry> file = fate == null
                ? Optional.empty()
                : edited.volume().find(fate.path()).filter(found -> found.kind() == EntryKind.FILE);
        if (file.isPresent()) {
            List<ByteRange> data = edited.volume().dataRanges(file.get());
            return data.size() == 1 && data.get(0).start() == entry.image().start();
        }
        // A file that was replaced and then deleted has left its bytes to the entry, and nothing tells those now.
        if (wanted.content == null
                || log.ofKind(ChangeLog.BootFileGone.class)
                        .anyMatch(gone -> gone.start() == entry.image().start()
                                && !edited.device()
                                        .changedRanges(new ByteRange(gone.start(), 1))
                                        .isEmpty())) {
            return true;
        }
        // The length of a saved image that no file names may be a guess, which the image's neighbours decide.
        long length = wanted.index >= 0
                ? wanted.content.size()
                : Math.min(wanted.content.size(), entry.image().length());
        return holds(
                entry.image().start(),
                new Slice(wanted.content, new ByteRange(0, length)),
                entry.infoTable() ? FileAudit.PATCHED_BOOT_BYTES : 0);
    }

    /** A file that is given the name of a deleted boot file takes over its entry, and may then be renamed in its turn. */
    private static ChangeLog.Fate fateOfBootFile(ChangeLog log, EntryPath file, int since) {
        ChangeLog.Fate fate = log.fateOf(file, since);
        for (int i = since + 1; i < log.changes().size() && fate.deleted(); i++) {
            ChangeLog.Change change = log.changes().get(i);
            if (change instanceof ChangeLog.Created created
                    && created.folder().child(created.name()).equals(fate.path())) {
                fate = log.fateOf(fate.path(), i);
            }
        }
        return fate;
    }

    private boolean holds(long start, Content content, long skipped) throws IOException {
        return start + content.size() <= edited.device().size()
                && files.same(new Slice(edited.device(), new ByteRange(start, content.size())), content, skipped);
    }

    /** What has become of the saved boot entry whose image started at a byte, UEFI's first; empty if there is none now. */
    private Optional<BootEntry> successorAt(long start) {
        return IntStream.range(0, expected.size())
                .filter(i -> expected.get(i).saved != null
                        && requireNonNull(expected.get(i).saved).image().start() == start)
                .mapToObj(now.entries()::get)
                .min(Comparator.comparing(entry -> entry.platform() != BootEntry.Platform.UEFI));
    }

    private void checkNewTables() throws IOException {
        for (DiskPartition partition :
                now.partitions(BootReferences.Role.VOLUME).toList()) {
            AuditException.check(
                    partition.range().end() >= now.volumeEnd(), partition.title() + " does not hold the volume");
        }
        AuditException.check(
                now.disk().backupGpt().isEmpty() || now.disk().hasSoundBackupGpt(),
                "the backup GPT is not where it belongs");
    }

    private void checkPartitions(SaveAudit.State saved, boolean tablesMade) throws IOException {
        BootReferences old = saved.references();
        for (DiskPartition before : old.disk().entries()) {
            BootReferences.Role role = old.roleOf(before);
            if (role == BootReferences.Role.FILLER
                    || (tablesMade && role != BootReferences.Role.APPENDED && role != BootReferences.Role.INNER)) {
                continue;
            }
            ByteRange range = now.disk().entries().stream()
                    .filter(after -> after.table() == before.table() && after.number() == before.number())
                    .findFirst()
                    .orElseThrow(() -> new AuditException(before.title() + " is gone"))
                    .range();
            Optional<BootEntry> entry = role == BootReferences.Role.VOLUME
                    ? Optional.empty()
                    : successorAt(before.range().start());
            if (role == BootReferences.Role.VOLUME) {
                AuditException.check(
                        range.start() == before.range().start() && range.end() >= now.volumeEnd(),
                        before.title() + " no longer holds the volume");
            } else if (entry.isPresent()) {
                AuditException.check(
                        holdsEntry(range, entry.get(), role == BootReferences.Role.APPENDED)
                                || (range.equals(before.range())
                                        && entry.get().image().start() == range.start()),
                        before.title() + " no longer holds its boot image");
            } else if (role == BootReferences.Role.APPENDED) {
                boolean kept = holds(
                        range.start(),
                        new Slice(
                                saved.device(),
                                before.range().intersect(saved.device().whole())),
                        0);
                for (BootEntry other : now.entries()) {
                    kept = kept || holdsEntry(range, other, true);
                }
                AuditException.check(
                        kept || expected.size() < old.entries().size(), before.title() + " has lost its content");
            }
        }
        if (old.entryOfMbr().isPresent() && !tablesMade) {
            long start = old.entries().get(old.entryOfMbr().getAsInt()).image().start();
            Optional<BootEntry> loader =
                    successorAt(start).filter(entry -> entry.platform() != BootEntry.Platform.UEFI);
            AuditException.check(
                    loader.isEmpty()
                            || now.disk().loaderPointer() - loader.get().image().start()
                                    == old.disk().loaderPointer() - start,
                    "the MBR no longer loads the BIOS boot image");
        }
        if (old.disk().hasSoundBackupGpt()
                && old.disk().backupGpt().orElseThrow().start() >= old.volumeEnd()) {
            AuditException.check(
                    now.disk().hasSoundBackupGpt()
                            && edited.device().size()
                                            - now.disk()
                                                    .backupGpt()
                                                    .orElseThrow()
                                                    .end()
                                    <= saved.device().size()
                                            - old.disk()
                                                    .backupGpt()
                                                    .orElseThrow()
                                                    .end(),
                    "the backup GPT is not where it belongs");
        }
    }

    private boolean holdsEntry(ByteRange partition, BootEntry entry, boolean mayBeCopy) throws IOException {
        ByteRange image = entry.image();
        long length = entry.path().isPresent() ? image.length() : Math.min(image.length(), partition.length());
        return length <= partition.length()
                && (partition.start() == image.start()
                        || (mayBeCopy
                                && holds(
                                        partition.start(),
                                        new Slice(edited.device(), new ByteRange(image.start(), length)),
                                        0)));
    }
}
