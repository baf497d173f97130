package org.pitland.ops.create;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.pitland.bridge.BridgeBlueprint;
import org.pitland.commit.CommitRules;
import org.pitland.commit.ImageFile;
import org.pitland.commit.NewImageFile;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.host.HostDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Progress;
import org.pitland.overlay.Overlay;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.udf.format.FormatOptions;
import org.pitland.udf.format.UdfBlueprint;
import org.pitland.volume.format.Medium;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;

/** Writes an empty volume to a file or a device. */
public final class Formatting {
    private final Path target;
    private final FormatOptions options;
    private final UdfBlueprint blueprint;

    /** Completes the options from what the target already is, and checks them. Nothing is written. */
    public Formatting(Path target, FormatOptions options, Instant now) throws IOException {
        this.target = target;
        this.options = options;
        boolean device = adaptToDevice(target, options);
        long present = Files.exists(target) ? sizeOf(target) : 0;
        // An earlier sequential session ends with its table, which says nothing of the disc's size.
        boolean sized = present > 0 && (device || !options.medium.isSequential() || options.startBlock == 0);
        if (options.blocks == null && options.size == null && sized) {
            options.size = present;
        }
        if (options.blocks == null
                && options.size == null
                && options.medium.capacity().isPresent()) {
            options.size = options.medium.capacity().getAsLong();
        }
        blueprint = new UdfBlueprint(options, now);
        OptionException.check(
                !device || blueprint.size() <= present,
                options.blocks != null ? "BLOCKS" : "--size",
                "the device holds only " + Sizes.exact(present));
        OptionException.check(
                !device || !blueprint.profile().virtual(),
                "--vat",
                "such a disc is burned, not written as a device; make an image file and burn that");
    }

    static long sizeOf(Path target) throws IOException {
        try (ImageFile file = ImageFile.open(target, true)) {
            return file.device().size();
        }
    }

    /** Returns whether the target is a device. */
    static boolean adaptToDevice(Path target, FormatOptions options) throws IOException {
        HostDevice device = HostDevice.at(target).orElse(null);
        if (device == null) {
            return false;
        }
        options.blockSize = options.blockSize != null ? options.blockSize : Integer.valueOf(device.sectorSize());
        options.mbrSectorSize =
                options.mbrSectorSize != null ? options.mbrSectorSize : Integer.valueOf(device.sectorSize());
        if (options.bootArea == null
                && options.medium == Medium.HD
                && options.startBlock == 0
                && device.isWholeFixedDisk()) {
            options.bootArea = FormatOptions.BootArea.MBR;
        }
        return true;
    }

    public Report report() {
        return blueprint.report();
    }

    /** What would be destroyed at a path, in words; empty if it is absent or blank, or only gains a session. */
    public static Optional<String> occupant(Path target, FormatOptions options) throws IOException {
        if (!Files.exists(target) || options.startBlock > 0) {
            return Optional.empty();
        }
        try (Document document = Document.openAnyway(target, OpenOptions.READ, Clock.systemUTC())) {
            Summary summary = document.volume().summary();
            if (summary.capacity() > 0) {
                return Optional.of("the " + summary.format() + " volume '" + summary.label() + "'");
            }
            byte[] start = document.bytes()
                    .read(0, (int) Math.min(Content.CHUNK, document.bytes().size()));
            return Fill.isZero(start, 0, start.length) ? Optional.empty() : Optional.of("other data");
        }
    }

    public void write(Progress progress) throws IOException {
        write(progress, overlay -> {});
    }

    /** {@code filling} lays further bytes over the empty volume in a target that exists. */
    void write(Progress progress, Consumer<Overlay> filling) throws IOException {
        if (Files.exists(target)) {
            try (ImageFile file = ImageFile.open(target, false);
                    Overlay overlay = new Overlay(file.device())) {
                BridgeBlueprint.ifAskedFor(blueprint).writeTo(overlay);
                filling.accept(overlay);
                file.commit(overlay, CommitRules.KEEP_NOTHING, options.verify, progress);
            }
            return;
        }
        try (Overlay overlay = new Overlay(new MemoryDevice(0))) {
            BridgeBlueprint.ifAskedFor(blueprint).writeTo(overlay);
            // A new file holds only its own session, ready to be burned after the others.
            NewImageFile.write(
                    overlay,
                    ByteRange.between(options.startBlock * blueprint.profile().blockSize(), overlay.size()),
                    target,
                    options.verify,
                    progress);
        }
    }
}
