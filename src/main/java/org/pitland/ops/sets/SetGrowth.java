package org.pitland.ops.sets;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.pitland.commit.NewImageFile;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.document.OpenOptions;
import org.pitland.io.Content;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.Segment;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.overlay.OverlaySlice;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.VolumeDescriptorUpdate;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.udf.format.SetBlueprint;
import org.pitland.udf.format.UdfBlueprint;
import org.pitland.udf.format.UdfOptions;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volumeset.SetFolder;

/** Gives a volume set one more member, which becomes its root. */
public final class SetGrowth {
    private SetGrowth() {}

    /** Returns the new member's file. It is as large as the old root unless a size is given. */
    public static Path grow(
            Path folder, OptionalLong size, boolean dryRun, boolean verify, Clock clock, Progress progress)
            throws IOException {
        SetFolder set = SetFolder.in(folder);
        try (Document document = Document.open(set, dryRun ? OpenOptions.READ : OpenOptions.EDIT, clock)) {
            document.checkEditable();
            VolumeSetMember old = set.highest();
            int count = old.number() + 1;
            if (count > Membership.MAX_COUNT) {
                throw new RefusedException("a volume set has at most " + Membership.MAX_COUNT + " members");
            }
            Path file = folder.resolve(SetBlueprint.fileName(count));
            SetCreation.checkAbsent(file);
            Segment oldSegment = document.segments().get(set.isStandalone() ? count - 2 : 0);
            Attributes root = document.volume().root().attributes();
            FormatSettings options = document.volume()
                    .formatSettings()
                    .with(
                            UdfOptions.VID,
                            old.membership().setNameIn(old.label()).orElse(old.label()))
                    .with(CommonOptions.SIZE, size.orElse(oldSegment.range().length()))
                    .with(UdfOptions.MODE, root.mode())
                    .with(UdfOptions.UID, root.uid())
                    .with(UdfOptions.GID, root.gid());
            UdfBlueprint blueprint =
                    SetBlueprint.member(options, new Membership(count, count, set.isStandalone()), clock.instant());
            if (!dryRun) {
                try (Overlay grown =
                        joined(blueprint, set.isStandalone() ? List.of() : document.segments(), document.bytes())) {
                    OverlayDevice member =
                            new OverlaySlice(grown, grown.segments().get(0).range());
                    if (set.isStandalone()) {
                        blueprint.writeTo(member);
                    } else {
                        SetBlueprint.writeRoot(
                                blueprint,
                                grown,
                                VolumeSetMember.on(
                                                grown,
                                                grown.segments().subList(1, 2),
                                                document.volume().blockSize())
                                        .firstEntry()
                                        .getValue());
                    }
                    // The set has grown once this file has its name.
                    Closeable lock = document.saver().lock();
                    try (lock) {
                        NewImageFile.write(
                                grown, grown.segments().get(0).range(), new NewImageFile.Name(file), verify, progress);
                    }
                }
                tellOldRoot(
                        document,
                        oldSegment,
                        new Membership(old.number(), count, old.membership().standalone()),
                        progress);
            }
            return file;
        }
    }

    /** A device in memory with a blank segment for the new member, followed by the old members. */
    private static Overlay joined(UdfBlueprint blueprint, List<Segment> old, Content bytes) {
        List<Segment> segments = new ArrayList<>(List.of(Segment.after(List.of(), "", blueprint.size())));
        old.forEach(segment -> segments.add(
                Segment.after(segments, segment.name(), segment.range().length())));
        Overlay device = new Overlay(new MemoryDevice(0, segments));
        device.resize(blueprint.size());
        for (int i = 0; i < old.size(); i++) {
            device.place(segments.get(i + 1).range(), bytes, old.get(i).range().start());
        }
        return device;
    }

    /**
     * Records the new number of members in the old root, so that the new member is missed if its file is lost. A
     * write-once volume cannot be changed so.
     */
    private static void tellOldRoot(Document document, Segment segment, Membership membership, Progress progress)
            throws IOException {
        if (!document.volume().writeStatus().isWriteOnce()) {
            document.change("Count the new member", EditKind.LOW_LEVEL, transaction -> {
                OverlayDevice device = transaction.device();
                VolumeDescriptorUpdate records = new VolumeDescriptorUpdate(
                        SessionSearch.find(new OverlaySlice(device, segment.range()), VolumeChoice.NEWEST)
                                .orElseThrow());
                records.change(DescriptorType.PRIMARY_VOLUME, membership::writeTo);
                records.flush();
            });
            document.save(progress);
        }
    }
}
