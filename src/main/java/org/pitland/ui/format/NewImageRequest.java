package org.pitland.ui.format;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.ops.create.BootFiles;
import org.pitland.ops.create.Formatters;
import org.pitland.ops.create.NewImage;
import org.pitland.ops.transfer.Exclusions;
import org.pitland.ops.transfer.Notice;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Medium;

/**
 * A new image as the dialog asked for it.
 *
 * @param folder the host folder whose content the image starts with
 * @param boot the files within that folder that it boots from
 */
public record NewImageRequest(FormatSettings settings, Optional<Path> folder, BootFiles boot) {
    /** The free blocks that a growing image starts with. A preview uses the same number in place of a folder's size. */
    private static final long SOME_BLOCKS = 1000;

    public NewImageRequest(FormatSettings settings, Optional<Path> folder) {
        this(settings, folder, BootFiles.NONE);
    }

    private Medium medium() {
        return settings.get(CommonOptions.MEDIUM, Medium.HD);
    }

    /** Whether the image's size follows from its files, and so is not known yet. */
    boolean isFitted() {
        return (folder.isPresent() || medium().isMastered() || settings.is(CommonOptions.ISO9660))
                && !settings.has(CommonOptions.SIZE);
    }

    /** Plans the empty volume, which checks everything but the folder's content. */
    NewImage planEmpty(Clock clock) throws IOException {
        if (folder.isPresent() && !Files.isDirectory(folder.get())) {
            throw new RefusedException(text("new.no-folder", folder.get()));
        }
        if (folder.isEmpty() && !boot.isEmpty()) {
            throw new RefusedException(text("new.boot-needs-folder"));
        }
        if (folder.isPresent()) {
            boot.checkIn(folder.get());
        }
        CommonOptions.SIZE.check(
                isFitted()
                        || settings.has(CommonOptions.SIZE)
                        || settings.has(Formatters.COMMODORE_TYPE)
                        || medium().capacity().isPresent(),
                text("new.needs-size"));
        return isFitted() ? NewImage.growing(settings, SOME_BLOCKS, clock) : NewImage.empty(settings, null, clock);
    }

    /** Makes the image in memory, and reports the files that were left out or adapted. */
    public Document build(Clock clock, Progress progress, Consumer<List<Notice>> notices) throws IOException {
        NewImage planned = folder.isEmpty()
                ? planEmpty(clock)
                : NewImage.ofFolder(folder.get(), Exclusions.NONE, boot, settings, null, clock, progress);
        notices.accept(planned.notices());
        return planned.build(progress);
    }
}
