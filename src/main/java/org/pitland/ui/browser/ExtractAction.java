package org.pitland.ui.browser;

import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.pitland.ops.transfer.Extractor;
import org.pitland.ops.transfer.Notice;
import org.pitland.ops.transfer.OnClash;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.entry.EntryPath;

/** Copies entries out of the image into a host folder. */
final class ExtractAction {
    private final OpenImage image;

    ExtractAction(OpenImage image) {
        this.image = image;
    }

    void start(List<EntryPath> paths, Path target) {
        String title = text("work.extracting");
        OpenImage.Job<Extractor> plan = (snapshot, progress) ->
                Extractor.plan(snapshot.document(), paths, target, Extractor.Placement.OWN_NAME, progress);
        // The extraction is planned again after the question about clashes, since an edit may come in between.
        Consumer<OnClash> extract = onClash -> image.perform(
                title, (snapshot, progress) -> plan.run(snapshot, progress).run(onClash, progress), notices -> {
                    image.hint(text("extract.done", target));
                    tell(notices);
                });
        image.perform(
                title,
                (snapshot, progress) -> plan.run(snapshot, progress).clashes(),
                clashes -> ClashDialog.resolve(image.prompts(), clashes, extract));
    }

    /**
     * Extracts for a drag to the desktop. Each entry appears in {@code target} only once it is whole, so that a drop
     * which comes too early fails rather than copying half a file.
     */
    void stage(List<EntryPath> paths, FileClipboard clipboard, Path target) {
        image.perform(
                text("work.extracting"),
                (snapshot, progress) -> {
                    clipboard.prepareStaging();
                    Path unfinished = target.resolveSibling(target.getFileName() + ".part");
                    List<Notice> notices = Extractor.plan(
                                    snapshot.document(), paths, unfinished, Extractor.Placement.OWN_NAME, progress)
                            .run(OnClash.KEEP_BOTH, progress);
                    Files.move(unfinished, target);
                    return notices;
                },
                this::tell);
    }

    private void tell(List<Notice> notices) {
        image.prompts().report(text("extract.notices"), notices);
    }
}
