package org.pitland.ops.create;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.boot.BootReferences;
import org.pitland.boot.Hybrid;
import org.pitland.checksum.EmbeddedChecksum;
import org.pitland.container.CueSheet;
import org.pitland.disk.DiskPartition;
import org.pitland.disk.MasterBootRecord;
import org.pitland.document.Document;
import org.pitland.document.RecordingEditor;
import org.pitland.document.Transaction;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.edit.IsoIdentity;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.ops.edit.Edits;
import org.pitland.ops.maintain.LostSectors;
import org.pitland.ops.transfer.Notice;
import org.pitland.ops.transfer.UnnamedData;
import org.pitland.ops.transfer.VolumeScan;
import org.pitland.text.OptionException;
import org.pitland.udf.format.Profile;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeHistory;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Formatter;
import org.pitland.volume.format.ImagePlan;

/** Reads an image as the source of a new one: its settings, its files and its boot entries. */
final class Conversion {
    private static final Notice OTHER_PARTITIONS =
            new Notice("", "converting leaves out the disk's other partitions", false);

    private Conversion() {}

    /** Boot entries need ISO 9660, so a source that has them becomes a bridge unless the user says otherwise. */
    static FormatSettings settingsFor(Volume source, Formatter formatter, FormatSettings given) throws IOException {
        boolean keepsBoot = !source.bootEntries().isEmpty()
                && formatter.options().contains(CommonOptions.BRIDGE)
                && given.get(CommonOptions.BRIDGE, true);
        FormatSettings settings =
                formatter.inherit(keepsBoot ? given.with(CommonOptions.BRIDGE, true) : given, source.formatSettings());
        OptionException.check(
                !keepsBoot
                        || Profile.of(settings.with(CommonOptions.BRIDGE, false))
                                .canBridge(),
                "--no-bridge",
                "is needed, and drops the boot entries: they need ISO 9660, which this block size or medium cannot"
                        + " have");
        return settings;
    }

    static NewImage.Source read(Document image, FormatSettings settings, Progress progress) throws IOException {
        boolean hasIso = settings.is(CommonOptions.BRIDGE) || settings.is(CommonOptions.ISO9660);
        List<BootEntry> entries = image.volume().bootEntries();
        checkNoFileIsHurt(image);
        VolumeScan scan = VolumeScan.ofRoot(image.volume(), progress);
        List<Notice> notices = new ArrayList<>(scan.notices());
        Optional<ImportNode> root = Optional.of(scan.sources().get(0));
        if (image.isInBootImage()) {
            return new NewImage.Source(root, notices, editor -> {}, transaction -> {}, Optional.of(image));
        }
        long unnamed = UnnamedData.bytesIn(image);
        if (unnamed > 0) {
            notices.add(new Notice("", "converting leaves out " + UnnamedData.inWords(unnamed), false));
        }
        notices.addAll(noticesOnBooting(image, settings));
        notices.addAll(HiddenFiles.leftOutOf(image));
        for (Path file : image.files()) {
            if (CueSheet.hasAudio(file)) {
                notices.add(new Notice("", "converting leaves out the audio tracks", false));
            }
        }
        if (hasIso && !Formatters.asksForLaterSession(settings) && Hybrid.hasTables(image.references())) {
            return ofHybrid(image, root, notices);
        }
        if (image.hasOtherPartitions()) {
            notices.add(OTHER_PARTITIONS);
        }
        if (!entries.isEmpty() && !hasIso) {
            notices.add(new Notice("El Torito", "the boot entries are left out", false));
        } else if (!entries.isEmpty() && hasPartitionTable(image.bytes())) {
            notices.add(new Notice(
                    "MBR",
                    "the partition table is left out, so the new image boots as a disc but not as a disk",
                    false));
        }
        return new NewImage.Source(
                root,
                notices,
                editor -> setBootEntries(editor, 0, hasIso ? entries : List.of(), image.intactBytes()),
                transaction -> {
                    if (hasIso && !entries.isEmpty()) {
                        keepBooting(image, transaction);
                    }
                },
                Optional.of(image));
    }

    /** Writing would fail on a lost sector too, but late, and without knowing whose sector it is. */
    private static void checkNoFileIsHurt(Document image) throws IOException {
        Volume volume = image.volume();
        if (image.lostIn(image.bytes().whole()).isEmpty()) {
            return;
        }
        TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
            try {
                if (entry.kind() == EntryKind.FILE && LostSectors.bytesLost(image, entry) > 0) {
                    volume.content(entry).writeTo(OutputStream.nullOutputStream());
                }
            } catch (UnreadableException e) {
                throw e.about(entry.path());
            }
            return true;
        });
    }

    /** A disc that boots may find itself by its UUID, and test itself against a list that holds its loader's sum. */
    private static void keepBooting(Document image, Transaction transaction) throws IOException {
        NewBootEntries.renewLists(transaction);
        Optional<IsoImage> old = image.references().iso();
        Optional<IsoImage> copy =
                BootReferences.read(transaction.device(), transaction.volume()).iso();
        if (old.isPresent() && copy.isPresent()) {
            IsoIdentity.copy(old.get(), copy.get());
        }
    }

    /** What would make an installer fail to find its disc, or to test it. */
    private static List<Notice> noticesOnBooting(Document image, FormatSettings settings) throws IOException {
        List<String> embedded = EmbeddedChecksum.in(image.view(), image.volume()).stream()
                .map(EmbeddedChecksum::title)
                .toList();
        List<Notice> notices = new ArrayList<>();
        embedded.forEach(title -> notices.add(new Notice("", "converting leaves out " + title, false)));
        for (String list : image.saver().staleChecksums()) {
            if (!embedded.contains(list)) {
                notices.add(new Notice(
                        list, "this list does not know of the unsaved edits; save them, and convert again", false));
            }
        }
        String label = image.volume().summary().label();
        if (!settings.get(CommonOptions.LABEL, label).equals(label) && Edits.bootsByLabel(image)) {
            notices.add(new Notice(
                    "",
                    "the boot menus look for the disc by its old label '" + label
                            + "', and will not find it; convert without a label, and then use 'pitland label"
                            + " --update-boot'",
                    false));
        }
        return notices;
    }

    /** Whether the image has earlier sessions, generations or file sets, which no copy has. */
    static boolean hasEarlierStates(Document image) throws IOException {
        VolumeHistory history = image.volume().history();
        return history.fileSets().size() > 1
                || history.alternatives().stream()
                        .anyMatch(other -> other.choice().tree().isEmpty());
    }

    /** The entries that lead into the tail are set once the tail is there, and then take over their partition. */
    private static NewImage.Source ofHybrid(Document image, Optional<ImportNode> root, List<Notice> notices)
            throws IOException {
        BootReferences references = image.references();
        List<BootEntry> inTail = references.entries().stream()
                .filter(entry -> references.tail().contains(entry.image().start()))
                .toList();
        List<BootEntry> inVolume = references.entries().stream()
                .filter(entry -> !inTail.contains(entry))
                .toList();
        List<DiskPartition> untraceable = Hybrid.untraceable(references, image.volume());
        if (!image.fillsImage() && image.hasOtherPartitions()) {
            notices.add(OTHER_PARTITIONS);
        } else if (!untraceable.isEmpty()) {
            notices.add(new Notice(
                    "",
                    OTHER_PARTITIONS.message() + " that hold no file: "
                            + String.join(
                                    ", ",
                                    untraceable.stream()
                                            .map(DiskPartition::title)
                                            .toList()),
                    false));
        }
        if (references.iso().orElseThrow().hierarchies().stream().anyMatch(tree -> tree.origin() != 0)) {
            notices.add(new Notice(
                    "",
                    "converting leaves out the first partition's own tree, so a USB stick is mounted as a whole, and"
                            + " not by its first partition",
                    false));
        }
        return new NewImage.Source(
                root,
                notices,
                editor -> setBootEntries(editor, 0, inVolume, image.intactBytes()),
                transaction -> {
                    transaction.hybrid().copyFrom(image.view(), image.volume());
                    if (!inTail.isEmpty()) {
                        transaction.edit(
                                editor -> setBootEntries(editor, inVolume.size(), inTail, image.intactBytes()));
                    }
                    keepBooting(image, transaction);
                },
                Optional.of(image));
    }

    /** Refuses a conversion that would destroy a part of its own source, and returns whether it replaces that source. */
    static boolean checkMayWrite(Document image, Path target, ImagePlan plan, List<Notice> notices) throws IOException {
        boolean isRead = false;
        for (Path file : Files.exists(target) ? image.files() : List.<Path>of()) {
            isRead |= Files.isSameFile(file, target);
        }
        // A track that the sheet names may hold audio, whether or not the volume is read from it.
        for (Path sheet : Files.exists(target) ? CueSheet.naming(target) : List.<Path>of()) {
            for (Path file : image.files()) {
                if (isRead || Files.isSameFile(file, sheet)) {
                    throw new RefusedException(
                            target + ": it holds tracks of " + sheet.getFileName() + "; convert to another file");
                }
            }
        }
        if (!isRead) {
            return false;
        }
        Optional<String> reason = Optional.empty();
        if (image.files().size() > 1) {
            reason = Optional.of("it is one of several files that the source is read from");
        } else if (plan.inPlace()) {
            reason = plan.sessionStart() < Files.size(target) || !Files.isRegularFile(target)
                    ? Optional.of("the new volume would overwrite the files that it is made from")
                    : reason;
        } else if (image.isInBootImage()) {
            reason = Optional.of("the image around the EFI boot image would be lost");
        } else if (notices.stream().anyMatch(notice -> notice.message().startsWith(OTHER_PARTITIONS.message()))) {
            reason = Optional.of("the disk's other partitions would be lost");
        } else if (notices.stream().anyMatch(Notice::lost)
                || image.findings().stream().anyMatch(Finding::isError)) {
            reason = Optional.of("the source is damaged, and what could still be recovered from it would be lost");
        }
        if (reason.isPresent()) {
            throw new RefusedException(target + ": " + reason.get() + "; convert to another file");
        }
        return true;
    }

    private static boolean hasPartitionTable(Content image) throws IOException {
        return MasterBootRecord.MARK.get(Bytes.of(image.read(0, MasterBootRecord.LAYOUT.size())))
                == MasterBootRecord.SIGNATURE;
    }

    private static void setBootEntries(RecordingEditor editor, int first, List<BootEntry> entries, Content source)
            throws IOException {
        for (int i = 0; i < entries.size(); i++) {
            BootEntry entry = entries.get(i);
            BootEntry.Request request =
                    new BootEntry.Request(entry.platform(), entry.emulation(), entry.loadSectors(), entry.infoTable());
            if (entry.path().isPresent()) {
                editor.boot().set(first + i, request, entry.path().get());
            } else {
                editor.boot().set(first + i, request, new Slice(source, entry.image()));
            }
        }
    }
}
