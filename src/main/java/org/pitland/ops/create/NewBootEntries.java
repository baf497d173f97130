package org.pitland.ops.create;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.boot.Hybrid;
import org.pitland.checksum.ChecksumList;
import org.pitland.document.RecordingEditor;
import org.pitland.document.Transaction;
import org.pitland.host.HostFile;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.ops.edit.EfiFolder;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Notice;
import org.pitland.text.OptionException;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Formatter;

/** The boot entries and partition tables of an image that is made from a folder. Every file is checked before anything is built. */
final class NewBootEntries {
    /**
     * A boot image.
     *
     * @param file empty if no file of the image names it, as when it is excluded or is made from a folder
     */
    private record Image(BootEntry.Platform platform, Optional<EntryPath> file, Content content) {}

    private final Path folder;
    private final ImportNode root;
    private final Clock clock;
    private final List<Image> images = new ArrayList<>();
    private final List<Notice> notices;
    private Hybrid.@Nullable Code code;

    /** The UEFI image that is stored only in its partition. */
    private @Nullable Content appended;

    private NewBootEntries(Path folder, HostScan scan, Clock clock) {
        this.folder = folder;
        this.clock = clock;
        root = scan.sources().get(0);
        notices = new ArrayList<>(scan.notices());
    }

    /** Boot entries need ISO 9660, so they ask for a bridge unless that is all there is. */
    static FormatSettings settingsFor(BootFiles files, Formatter formatter, FormatSettings given) {
        if (files.isEmpty() || given.is(CommonOptions.ISO9660)) {
            return given;
        }
        OptionException.check(
                formatter.options().contains(CommonOptions.BRIDGE) && given.get(CommonOptions.BRIDGE, true),
                files.bios().isPresent() ? "--bios" : "--uefi",
                "needs ISO 9660, which this image would not have");
        return given.with(CommonOptions.BRIDGE, true);
    }

    static NewImage.Source read(Path folder, HostScan scan, BootFiles files, Clock clock, Progress progress)
            throws IOException {
        NewBootEntries boot = new NewBootEntries(folder, scan, clock);
        files.checkIn(folder);
        if (files.bios().isPresent()) {
            boot.images.add(boot.fileAt(
                    BootEntry.Platform.BIOS,
                    BootFiles.resolve(folder, files.bios().get())));
        }

        if (files.hybridMbr().isPresent()) {
            boot.code = files.readCode(folder);
        }
        if (files.uefi().isPresent()) {
            boot.readUefi(files.uefi().get(), progress);
        }
        return new NewImage.Source(
                Optional.of(boot.root), boot.notices, boot::setEntries, boot::addTables, Optional.empty());
    }

    private void readUefi(String typed, Progress progress) throws IOException {
        Path path = BootFiles.resolve(folder, typed);
        Image image;
        if (Files.isDirectory(path)) {
            Optional<ImportNode> scanned = nodeAt(pathOf(path));
            EfiFolder source = new EfiFolder(
                    scanned.isPresent()
                            ? scanned.get()
                            : HostScan.ofFolder(path, Optional.empty(), clock, progress)
                                    .sources()
                                    .get(0));
            source.warning().ifPresent(text -> notices.add(new Notice(typed, text, false)));
            image = new Image(BootEntry.Platform.UEFI, Optional.empty(), source.image(clock.instant(), progress));
        } else {
            image = fileAt(BootEntry.Platform.UEFI, path);
        }
        if (code != null && image.file.isEmpty()) {
            appended = image.content;
        } else {
            images.add(image);
        }
    }

    private EntryPath pathOf(Path real) throws IOException {
        return EntryPath.parse(folder.toRealPath()
                .relativize(real)
                .toString()
                .replace(real.getFileSystem().getSeparator(), "/"));
    }

    private Optional<ImportNode> nodeAt(EntryPath path) {
        return path.isRoot()
                ? Optional.of(root)
                : nodeAt(path.parent())
                        .flatMap(parent -> parent.children().stream()
                                .filter(node -> node.name().equals(path.name()))
                                .findFirst());
    }

    private Image fileAt(BootEntry.Platform platform, Path real) throws IOException {
        Content content = HostFile.of(real);
        if (content.size() == 0) {
            throw new RefusedException(real + ": a boot image cannot be empty");
        }
        return new Image(
                platform, Optional.of(pathOf(real)).filter(path -> nodeAt(path).isPresent()), content);
    }

    private void setEntries(RecordingEditor editor) throws IOException {
        for (int i = 0; i < images.size(); i++) {
            Image image = images.get(i);
            if (image.file.isPresent()) {
                editor.boot().set(i, BootEntry.Request.of(image.platform), image.file.get());
            } else {
                editor.boot().set(i, BootEntry.Request.of(image.platform), image.content);
            }
        }
    }

    private void addTables(Transaction transaction) throws IOException {
        Content efi = appended;
        if (code != null) {
            transaction.hybrid().make(code, efi, clock.instant());
        }
        if (efi != null) {
            // A new UEFI entry takes over the EFI partition.
            transaction.edit(
                    editor -> editor.boot().set(images.size(), BootEntry.Request.of(BootEntry.Platform.UEFI), efi));
        }
        if (!images.isEmpty()) {
            renewLists(transaction);
        }
    }

    /** A boot info table changes the loader, so lists such as md5sum.txt get its new sum. Their other lines stay as they came. */
    static void renewLists(Transaction transaction) throws IOException {
        // One list may hold the sum of another, so each is planned after the one before it is renewed.
        ChangeLog renewals = new ChangeLog();
        Set<EntryPath> done = new HashSet<>();
        Optional<ChecksumList> next;
        do {
            next = ChecksumList.staleIn(transaction.device(), transaction.volume(), renewals).stream()
                    .filter(list -> !done.contains(list.file().path()))
                    .findFirst();
            if (next.isPresent()) {
                done.add(next.get().file().path());
                renew(next.get(), transaction, renewals);
            }
        } while (next.isPresent());
    }

    private static void renew(ChecksumList list, Transaction transaction, ChangeLog renewals) throws IOException {
        Entry file = list.file();
        Content renewed = list.renewed(Progress.NONE);
        if (renewed.size() == file.size() && renewed.sameAs(transaction.volume().content(file), Progress.NONE)) {
            return;
        }
        boolean replaced = !list.isSigned()
                && transaction.attempt(() -> {
                    transaction.edit(editor -> editor.replaceInPlace(file.path(), renewed, file.attributes()));
                    return true;
                });
        if (replaced) {
            renewals.add(new ChangeLog.Created(EntryPath.ROOT, file.name(), renewed));
        }
        transaction.warn("the BIOS loader has got a boot info table, "
                + (replaced
                        ? "so the image's " + file.name() + " was renewed"
                        : "so a test against " + file.name() + " will fail: that list "
                                + (list.isSigned() ? "is signed" : "could not be renewed")));
    }
}
