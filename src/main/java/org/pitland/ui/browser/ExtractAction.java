package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.pitland.io.CancelledException;
import org.pitland.io.Progress;
import org.pitland.ops.transfer.Extractor;
import org.pitland.ops.transfer.Notice;
import org.pitland.ops.transfer.OnClash;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Copies entries out of the image into a host folder. */
final class ExtractAction {
    private final OpenImage image;

    ExtractAction(OpenImage image) {
        this.image = image;
    }

    /** Asks for a folder, and extracts into it. */
    void ask(List<EntryPath> paths) {
        String title = image.state().showsBootImage() ? text("choose.extract-efi") : text("choose.extract");
        image.choosers().folder(title).ifPresent(target -> start(paths, target));
    }

    private void start(List<EntryPath> paths, Path target) {
        String title = text("work.extracting");
        OpenImage.Job<Extractor> plan = (snapshot, progress) ->
                Extractor.plan(snapshot.document(), paths, target, Extractor.Placement.OWN_NAME, progress);
        String what = paths.contains(EntryPath.ROOT)
                ? text(image.state().showsBootImage() ? "extract.efi" : "extract.everything")
                : AddAction.itemsText(paths);
        // The extraction is planned again after the question about clashes, since an edit may come in between.
        Consumer<Function<Path, OnClash>> extract = onClash -> image.perform(
                title, (snapshot, progress) -> plan.run(snapshot, progress).run(onClash, progress), notices -> {
                    image.tell(text(
                            notices.stream().anyMatch(Notice::lost) ? "extract.partly" : "extract.named",
                            what,
                            printable(target.toString())));
                    tell(notices);
                });
        image.perform(
                title,
                (snapshot, progress) -> describe(plan.run(snapshot, progress).clashes()),
                clashes -> ClashDialog.onHost(image.prompts(), clashes, extract));
    }

    private static List<ClashDialog.Clash<Path>> describe(Map<Path, Entry> clashes) throws IOException {
        List<ClashDialog.Clash<Path>> described = new ArrayList<>();
        for (Map.Entry<Path, Entry> clash : clashes.entrySet()) {
            Path path = clash.getKey();
            Entry entry = clash.getValue();
            BasicFileAttributes there =
                    Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            described.add(new ClashDialog.Clash<>(
                    path,
                    String.valueOf(path.getFileName()),
                    String.valueOf(path.getParent()),
                    ClashDialog.describe(
                            there.isDirectory() ? EntryKind.FOLDER : EntryKind.FILE,
                            there.size(),
                            there.lastModifiedTime().toInstant()),
                    ClashDialog.describe(
                            entry.kind(), entry.size(), entry.attributes().modified())));
        }
        return described;
    }

    /**
     * Extracts for a drag to the desktop. Each entry appears in {@code target} only once it is whole, so that a drop which
     * comes too early fails rather than copying half a file.
     *
     * @param ended is set by whichever ends first, the extraction or the drag; if that is the drag, the extraction stops
     */
    void stage(List<EntryPath> paths, FileClipboard clipboard, Path target, AtomicBoolean ended) {
        image.perform(
                text("work.extracting"),
                (snapshot, progress) -> {
                    clipboard.prepareStaging();
                    Path unfinished = target.resolveSibling(target.getFileName() + ".part");
                    Progress whileDragged = (step, done, total) -> {
                        if (ended.get()) {
                            throw new CancelledException();
                        }
                        progress.update(step, done, total);
                    };
                    try {
                        List<Notice> notices = Extractor.plan(
                                        snapshot.document(),
                                        paths,
                                        unfinished,
                                        Extractor.Placement.OWN_NAME,
                                        whileDragged)
                                .run(OnClash.KEEP_BOTH, whileDragged);
                        Files.move(unfinished, target);
                        ended.set(true);
                        return notices;
                    } finally {
                        FileClipboard.delete(unfinished.toFile());
                    }
                },
                this::tell);
    }

    private void tell(List<Notice> notices) {
        image.prompts().report(text("extract.notices"), notices);
    }
}
