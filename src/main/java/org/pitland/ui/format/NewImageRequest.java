package org.pitland.ui.format;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.pitland.bridge.BridgeBlueprint;
import org.pitland.cbm.CbmBlueprint;
import org.pitland.cbm.drive.ImageType;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.ops.create.Creation;
import org.pitland.ops.create.Filling;
import org.pitland.ops.transfer.Notice;
import org.pitland.text.OptionException;
import org.pitland.udf.format.FormatOptions;
import org.pitland.udf.format.UdfBlueprint;
import org.pitland.volume.format.Medium;

/**
 * A new image as it was asked for.
 *
 * @param values of the format options, by name
 * @param folder whose content it starts with
 */
public record NewImageRequest(Map<String, String> values, Optional<Path> folder) {
    /** The room that an image starts with if it grows, and that stands in for a folder's content in a preview. */
    private static final long SOME_BLOCKS = 1000;

    /** Whether it is for a disc that is written once, as a whole. Such an image grows as files are added. */
    boolean isMastered() {
        return Stream.of(Medium.CD, Medium.DVD, Medium.BD)
                .map(Medium::toString)
                .anyMatch(values.getOrDefault("--media-type", "")::equals);
    }

    /** Whether it is as large as its files need, rather than of a size that is known now. */
    boolean isFitted() {
        return (folder.isPresent() || isMastered())
                && values.getOrDefault("--size", "").isBlank();
    }

    /** As {@link #plan}, if a Commodore disk is asked for. */
    Optional<CbmBlueprint> commodorePlan() throws IOException {
        checkFolder();
        Optional<ImageType> type = CommodoreFormat.typeIn(values);
        return type.isEmpty()
                ? Optional.empty()
                : Optional.of(new CbmBlueprint(type.get(), values, OptionalLong.empty()));
    }

    private void checkFolder() throws IOException {
        if (folder.isPresent() && !Files.isDirectory(folder.get())) {
            throw new IOException(text("new.no-folder", folder.get()));
        }
    }

    /** Checks everything, and writes nothing. */
    UdfBlueprint plan(Instant now) throws IOException {
        FormatOptions options = FormOption.read(values);
        checkFolder();
        if (isFitted()) {
            options.blocks = UdfBlueprint.blocksFor(options, SOME_BLOCKS);
        } else if (options.size == null) {
            options.size =
                    options.medium.capacity().orElseThrow(() -> new OptionException("--size", text("new.needs-size")));
        }
        return new UdfBlueprint(options, now);
    }

    /** Makes the image in memory, and hands on what was left out of it. */
    public Document build(Clock clock, Progress progress, Consumer<List<Notice>> notices) throws IOException {
        Optional<ImageType> type = CommodoreFormat.typeIn(values);
        if (type.isPresent()) {
            Filling files = folder.isEmpty()
                    ? Filling.NOTHING
                    : Filling.ofFolder(folder.get(), Optional.empty(), clock, progress);
            notices.accept(files.notices());
            return files.build(type.get(), values, clock, progress);
        }
        if (folder.isEmpty()) {
            return Document.create(BridgeBlueprint.ifAskedFor(plan(clock.instant())), clock);
        }
        Creation creation = new Creation(folder.get(), Optional.empty(), FormOption.read(values), clock, progress);
        notices.accept(creation.notices());
        return creation.build(progress);
    }
}
