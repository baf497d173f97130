package org.pitland.iso9660;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Segment;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.edit.EmptyIsoWriter;
import org.pitland.iso9660.edit.IsoSetting;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Formatter;
import org.pitland.volume.format.ImagePlan;
import org.pitland.volume.format.VolumePreview;
import org.pitland.volume.report.Report;

/** Plans ISO 9660 volumes without UDF. They have Rock Ridge and Joliet trees, and are always just large enough. */
public final class IsoFormatter implements Formatter {
    private static final String USUAL_LABEL = "Pitland";

    /** After the two descriptors and the terminator, one sector is kept for a boot record. */
    private static final long FIRST_FREE = IsoDescriptor.FIRST_SECTOR + 4L;

    /** Each tree has a root directory and two path tables. */
    private static final long EMPTY_SECTORS = FIRST_FREE + 2 * 3;

    @Override
    public List<FormatOption<?>> options() {
        return List.of(CommonOptions.ISO9660, CommonOptions.LABEL);
    }

    @Override
    public boolean isAskedFor(FormatSettings given) {
        return given.is(CommonOptions.ISO9660);
    }

    @Override
    public FormatSettings forFileName(FormatSettings given, String fileName) {
        return given;
    }

    @Override
    public String foreignOptionProblem(FormatSettings given) {
        return "cannot go with --iso9660, which takes only a label";
    }

    @Override
    public FormatSettings inherit(FormatSettings given, FormatSettings source) {
        return given.inheriting(CommonOptions.LABEL, source);
    }

    @Override
    public ImagePlan plan(FormatSettings given, Contents contents, Target target, Instant now) {
        String label = given.get(CommonOptions.LABEL, USUAL_LABEL).stripTrailing();
        int longest = IsoSetting.LABEL.primaryField().size();
        CommonOptions.LABEL.check(
                label.length() <= longest && label.chars().allMatch(c -> c >= ' ' && c <= 0xFF),
                "ISO 9660 holds at most " + longest + " characters of Latin-1");
        CommonOptions.ISO9660.check(target.device().isEmpty(), "makes only files; make one, and copy it to the device");

        return new ImagePlan(
                new EmptyVolume(label, now),
                0,
                false,
                true,
                true,
                (editor, root) -> editor.setAttributes(EntryPath.ROOT, root),
                Map.of());
    }

    private record EmptyVolume(String label, Instant now) implements Blueprint {
        @Override
        public void writeTo(OverlayDevice device) throws IOException {
            device.resize(EMPTY_SECTORS * IsoDescriptor.SECTOR);
            EmptyIsoWriter.write(device, 0, FIRST_FREE, label, Attributes.of(0755, now));
        }

        @Override
        public Report report() throws IOException {
            try (Overlay device = new Overlay(new MemoryDevice(0))) {
                writeTo(device);
                return IsoVolume.open(device, 0, VolumeChoice.NEWEST)
                        .orElseThrow()
                        .report();
            }
        }

        @Override
        public VolumePreview preview() {
            return new VolumePreview.Iso9660();
        }

        @Override
        public List<Segment> segments() {
            return List.of();
        }
    }
}
