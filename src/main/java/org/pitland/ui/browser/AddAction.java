package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pitland.ops.edit.Edits;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.Notice;
import org.pitland.ops.transfer.OnClash;
import org.pitland.ops.transfer.VolumeScan;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/** Puts things into a folder of the image: from the host, from another image, or from elsewhere in this one. */
final class AddAction {
    private record Addition(
            List<ImportNode> sources, List<ClashDialog.Clash<EntryPath>> clashes, List<Notice> notices) {
        static Addition of(DocumentSnapshot snapshot, List<ImportNode> sources, EntryPath folder, List<Notice> notices)
                throws IOException {
            return new Addition(
                    sources,
                    Importer.clashes(snapshot.volume(), sources, folder).stream()
                            .map(Addition::describe)
                            .toList(),
                    notices);
        }

        private static ClashDialog.Clash<EntryPath> describe(Importer.Clash clash) {
            ImportNode source = clash.source();
            return new ClashDialog.Clash<>(
                    clash.path(),
                    clash.path().name(),
                    clash.path().parent().toString(),
                    clash.existing()
                            .map(entry -> ClashDialog.describe(
                                    entry.kind(),
                                    entry.size(),
                                    entry.attributes().modified()))
                            .orElse(text("clash.other-source")),
                    ClashDialog.describe(
                            source.kind(),
                            source.content().size(),
                            source.attributes().modified()));
        }
    }

    private final OpenImage image;
    private final Consumer<List<EntryPath>> added;

    AddAction(OpenImage image, Consumer<List<EntryPath>> added) {
        this.image = image;
        this.added = added;
    }

    OpenImage image() {
        return image;
    }

    void fromHost(List<Path> paths, EntryPath folder) {
        OpenImage.Job<Addition> planning = (snapshot, progress) -> {
            snapshot.document().checkEditable();
            HostScan scan = HostScan.of(paths, snapshot.document(), progress);
            return Addition.of(snapshot, scan.sources(), folder, scan.notices());
        };
        if (!paths.isEmpty()) {
            image.perform(text("work.adding"), planning, plan -> add(plan, folder));
        }
    }

    void fromDesktop(DroppedFiles dropped, EntryPath folder) {
        image.perform(text("work.adding"), (snapshot, progress) -> dropped.resolve(), paths -> fromHost(paths, folder));
    }

    /** Gives a file of the image the content, time and mode of a host file. */
    void replace(EntryPath path, Path file) {
        OpenImage.Job<Addition> planning = (snapshot, progress) -> {
            HostScan scan = HostScan.of(List.of(file.toRealPath()), snapshot.document(), progress);
            Stream<ImportNode> renamed = scan.sources().stream().map(source -> source.named(path.name()));
            return new Addition(renamed.toList(), List.of(), scan.notices());
        };
        image.perform(
                text("work.replacing"), planning, plan -> add(plan, path.parent(), any -> OnClash.REPLACE, false));
    }

    /** Copies entries from any open image. A copy in the folder of its original gets a numbered name. */
    void copy(OpenImage from, List<EntryPath> paths, EntryPath folder) {
        String title = text("work.copying");
        boolean beside = from.equals(image)
                && paths.stream().allMatch(path -> path.parent().equals(folder));
        from.perform(title, (snapshot, progress) -> VolumeScan.copyOf(snapshot.document(), paths, progress), scan -> {
            OpenImage.Job<Addition> planning = (snapshot, progress) -> {
                List<ImportNode> sources =
                        beside ? Importer.numbered(snapshot.volume(), scan.sources(), folder) : scan.sources();
                return Addition.of(snapshot, sources, folder, scan.notices());
            };
            image.perform(title, planning, plan -> add(plan, folder));
        });
    }

    private void add(Addition plan, EntryPath folder) {
        ClashDialog.inImage(image.prompts(), plan.clashes, onClash -> add(plan, folder, onClash, false));
    }

    private void add(Addition plan, EntryPath folder, Function<EntryPath, OnClash> onClash, boolean grow) {
        String title = text("work.adding");
        Importer.Options options = new Importer.Options(onClash, grow, Optional.empty());
        List<EntryPath> paths = new CopyOnWriteArrayList<>();
        image.change(
                title,
                (document, progress) -> paths.addAll(Importer.add(document, plan.sources, folder, options, progress)),
                () -> {
                    added.accept(paths);
                    image.tellOfEdit(text("done.added", itemsText(paths), printable(folder.toString())));
                    image.prompts().report(text("browser.add-notices"), plan.notices);
                },
                cause -> {
                    if (cause instanceof NoSpaceException full && !grow) {
                        offerToGrow(full, plan, folder, onClash);
                    } else {
                        image.failureOf(title).accept(cause);
                    }
                });
    }

    /** One entry by its name, and several by their number. */
    static String itemsText(List<EntryPath> paths) {
        return paths.size() == 1 ? printable(paths.get(0).name()) : text("browser.count", paths.size());
    }

    private void offerToGrow(
            NoSpaceException full, Addition plan, EntryPath folder, Function<EntryPath, OnClash> onClash) {
        image.perform(
                text("work.adding"),
                (snapshot, progress) -> {
                    if (snapshot.volume().writeStatus().fixedSizeReason().isPresent()) {
                        throw full;
                    }
                    return Importer.sizeAfter(
                            snapshot.document(),
                            plan.sources,
                            folder,
                            new Importer.Options(onClash, true, Optional.empty()),
                            progress);
                },
                size -> image.prompts()
                        .ask(
                                text("grow.question", Sizes.rounded(size)),
                                text(
                                        "grow.explanation",
                                        Sizes.rounded(image.state().size()),
                                        Sizes.rounded(full.shortBy())),
                                new Prompts.Answer(text("grow.verb"), () -> add(plan, folder, onClash, true))));
    }

    /** Moves entries within this image, as one edit. */
    void move(List<EntryPath> paths, EntryPath folder) {
        List<EntryPath> moving =
                paths.stream().filter(path -> !path.parent().equals(folder)).toList();
        if (!moving.isEmpty()) {
            image.change(
                    text("work.moving"),
                    (document, progress) -> Edits.moveInto(document, moving, folder, progress),
                    () -> {
                        added.accept(moving.stream()
                                .map(path -> folder.child(path.name()))
                                .toList());
                        image.tellOfEdit(text("done.moved", itemsText(moving), printable(folder.toString())));
                    });
        }
    }
}
