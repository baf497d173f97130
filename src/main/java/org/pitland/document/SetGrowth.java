package org.pitland.document;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.pitland.block.BlockDevice;
import org.pitland.block.Content;
import org.pitland.block.MemoryDevice;
import org.pitland.block.NewImageFile;
import org.pitland.block.Overlay;
import org.pitland.block.Progress;
import org.pitland.block.Surface;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.disc.Member;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.edit.VolumeRecords;
import org.pitland.udf.format.FormatOptions;
import org.pitland.udf.format.SetBlueprint;
import org.pitland.udf.format.UdfBlueprint;
import org.pitland.volume.Attributes;
import org.pitland.volume.FindingLog;
import org.pitland.volume.Selection;

/** Gives a volume set one more member, which becomes its root. */
public final class SetGrowth {
    private SetGrowth() {}

    /** Returns the new member's file. It is as large as the old root unless a size is given. */
    public static Path grow(
            Path folder, OptionalLong size, boolean dryRun, boolean verify, Clock clock, Progress progress)
            throws IOException {
        VolumeSet set = VolumeSet.in(folder);
        try (Document document = Document.open(set, dryRun ? OpenOptions.READ : OpenOptions.EDIT, clock)) {
            document.checkEditable();
            Member old = set.highest();
            int count = old.number() + 1;
            if (count > Membership.MAX_COUNT) {
                throw new IOException("a volume set has at most " + Membership.MAX_COUNT + " members");
            }
            Path file = folder.resolve(SetBlueprint.fileName(count));
            SetCreation.checkVacant(file);
            Surface oldSurface = document.device().surfaces().get(set.isStandalone() ? count - 2 : 0);
            FormatOptions options = Conversion.optionsLike(document);
            options.identifiers.put("vid", old.membership().stemOf(old.label()).orElse(old.label()));
            options.size = size.orElse(oldSurface.range().length());
            Attributes root = document.volume().root().attributes();
            options.mode = root.mode();
            options.uid = root.uid();
            options.gid = root.gid();
            UdfBlueprint blueprint =
                    SetBlueprint.member(options, new Membership(count, count, set.isStandalone()), clock.instant());
            if (!dryRun) {
                try (Overlay grown = joined(
                        blueprint,
                        set.isStandalone() ? List.of() : document.device().surfaces(),
                        document.bytes())) {
                    BlockDevice member = grown.surfaces().get(0).of(grown);
                    if (set.isStandalone()) {
                        blueprint.writeTo(member);
                    } else {
                        SetBlueprint.writeRoot(
                                blueprint,
                                grown,
                                Member.on(
                                                document.device(),
                                                List.of(oldSurface),
                                                document.volume().blockSize())
                                        .firstEntry()
                                        .getValue());
                    }
                    // The set has grown once this file has its name.
                    document.whileLocked(() -> NewImageFile.write(member, 0, file, verify, progress));
                }
                tellOldRoot(
                        document,
                        oldSurface,
                        new Membership(old.number(), count, old.membership().standalone()),
                        progress);
            }
            return file;
        }
    }

    /** A device with a blank surface for the new member, and then the old ones. */
    private static Overlay joined(UdfBlueprint blueprint, List<Surface> old, Content bytes) {
        List<Surface> surfaces = new ArrayList<>(List.of(Surface.after(List.of(), "", blueprint.size())));
        old.forEach(surface -> surfaces.add(
                Surface.after(surfaces, surface.name(), surface.range().length())));
        Overlay device = new Overlay(new MemoryDevice(0, surfaces));
        device.resize(blueprint.size());
        for (int i = 0; i < old.size(); i++) {
            device.place(surfaces.get(i + 1).range(), bytes, old.get(i).range().start());
        }
        return device;
    }

    /** So that the new member is missed if it goes. A write-once volume cannot be told. */
    private static void tellOldRoot(Document document, Surface surface, Membership membership, Progress progress)
            throws IOException {
        if (!document.volume().isWriteOnce()) {
            document.editBytes("Count the new member", device -> {
                VolumeRecords records =
                        new VolumeRecords(SessionSearch.find(surface.of(device), Selection.NEWEST, new FindingLog())
                                .orElseThrow());
                records.change(DescriptorType.PRIMARY_VOLUME, membership::writeTo);
                records.flush();
            });
            document.save(progress);
        }
    }
}
