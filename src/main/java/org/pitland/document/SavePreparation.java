package org.pitland.document;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.audit.SaveAudit;
import org.pitland.checksum.ChecksumList;
import org.pitland.checksum.EmbeddedChecksum;
import org.pitland.commit.CommitRules;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Entry;

/**
 * What happens between the last edit and the writing of an image. The order follows from what each step covers:
 *
 * <ol>
 * <li>Lists such as md5sum.txt are renewed, as ordinary edits.
 * <li>The audit proves that all edits did what they were asked to.
 * <li>The checksums of the image's own bytes are renewed, since any other write would make them stale again.
 * </ol>
 *
 * <p>Low-level edits may mean to break any rule, so after one of those nothing is renewed or audited. Nor is a
 * repair audited, since the saved image that it would be compared with is damaged.
 */
final class SavePreparation {
    private final Document document;
    private final OverlayDevice device;
    private final boolean renews;

    /** {@code renews} is false for a new image, whose lists came with its files, and if the user has said so. */
    SavePreparation(Document document, OverlayDevice device, boolean renews) {
        this.document = document;
        this.device = device;
        this.renews = renews;
    }

    private List<ChecksumList> staleLists() throws IOException {
        return ChecksumList.staleIn(device, document.editedVolume(), document.log());
    }

    /** The checksums that the edits have made stale, and that can be renewed. */
    List<String> staleChecksums() throws IOException {
        List<String> titles = new ArrayList<>();
        for (ChecksumList list : staleLists()) {
            if (!list.isSigned()) {
                titles.add(list.file().name());
            }
        }
        EmbeddedChecksum.in(device, document.editedVolume()).stream()
                .filter(checksum -> checksum.loss().isEmpty())
                .forEach(checksum -> titles.add(checksum.title()));
        return titles;
    }

    /** A warning for each checksum that the edits have made stale, and that cannot be renewed. */
    List<String> warnings() throws IOException {
        List<String> warnings = new ArrayList<>();
        for (ChecksumList list : staleLists()) {
            if (list.isSigned()) {
                warnings.add(list.file().name()
                        + " is signed, so it is left as it is, and a test of the disc against it will fail");
            }
        }
        EmbeddedChecksum.in(device, document.editedVolume())
                .forEach(checksum -> checksum.loss().ifPresent(warnings::add));
        return warnings;
    }

    /** {@code whole} is the image that holds the volume. {@code unused} tells the bytes that the saved image did not use; it is null for a new image. */
    void run(
            OverlayDevice whole,
            VolumeChoice choice,
            boolean audits,
            CommitRules.@Nullable Unused unused,
            Progress progress)
            throws IOException {
        // One list may hold the sum of another, so each is planned after the one before it is renewed.
        Set<String> done = new HashSet<>();
        for (boolean more = renews; more; ) {
            more = false;
            for (ChecksumList list : staleLists()) {
                if (!more && !list.isSigned() && done.add(list.file().name())) {
                    renew(list, progress);
                    more = true;
                }
            }
        }
        int blockSize = document.editedVolume().blockSize();
        if (audits) {
            SaveAudit.run(device, new Opener(whole, choice, blockSize), document.log(), unused, progress);
        }
        for (EmbeddedChecksum checksum :
                renews ? EmbeddedChecksum.in(device, document.editedVolume()) : List.<EmbeddedChecksum>of()) {
            document.change("Renew " + checksum.title(), EditKind.FOLLOW_UP, transaction -> checksum.renew(progress));
        }
    }

    private void renew(ChecksumList list, Progress progress) throws IOException {
        Entry file = list.file();
        Content renewed = list.renewed(progress);
        // No file may be newer than the volume's own time, which the editor takes when it starts (UDF 3.1.1).
        Instant now = document.now();
        document.change(
                "Renew " + file.name(),
                EditKind.FOLLOW_UP,
                transaction -> transaction.editOuter(editor -> {
                    editor.delete(file.path());
                    editor.createFile(file.path(), renewed, file.attributes().withTimes(now, now));
                }));
    }

    private record Opener(OverlayDevice whole, VolumeChoice choice, int blockSize) implements SaveAudit.Opener {
        @Override
        public Optional<Volume> open(OverlayDevice device, Optional<VolumeChoice.Tree> tree) throws IOException {
            return Formats.reopen(device, tree.map(choice::withTree).orElse(choice), blockSize);
        }

        @Override
        public boolean isFoundAfresh() throws IOException {
            return Formats.search(whole, choice).isPresent();
        }
    }
}
