package org.pitland.udf.format;

import static org.pitland.text.OptionException.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.pitland.io.Segment;
import org.pitland.overlay.OverlayDevice;
import org.pitland.overlay.OverlaySlice;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.VolumePreview;
import org.pitland.volume.report.Report;

/** The empty members of a volume set, as the surfaces of one device. */
public final class SetBlueprint implements Blueprint {
    private final List<UdfBlueprint> members = new ArrayList<>();
    private final List<Segment> surfaces = new ArrayList<>();
    private final boolean standalone;

    /** @throws OptionException naming the option at fault */
    public SetBlueprint(FormatSettings options, int count, boolean standalone, Instant now) {
        this.standalone = standalone;
        check(
                count <= Membership.MAX_COUNT,
                "--size",
                "would take more than " + Membership.MAX_COUNT + " members; choose larger ones");
        for (int number : order(count, standalone)) {
            UdfBlueprint member = member(options, new Membership(number, count, standalone), now);
            members.add(member);
            surfaces.add(Segment.after(surfaces, fileName(number), member.size()));
        }
    }

    /** A spanning set's root comes first, so that its sectors are the device's. */
    private static List<Integer> order(int count, boolean standalone) {
        return IntStream.range(0, count)
                .mapToObj(i -> standalone ? i + 1 : i == 0 ? count : i)
                .toList();
    }

    public static String fileName(int number) {
        return String.format(Locale.ROOT, "volume-%03d.img", number);
    }

    /** One member, once it is known that a set can be of its kind. */
    public static UdfBlueprint member(FormatSettings options, Membership membership, Instant now) {
        Profile profile = Profile.of(options);
        check(
                !profile.virtual(),
                "--media-type",
                "a set's members have no virtual allocation table; choose hd, mo, dvdram or worm");
        check(!profile.metadata(), "--udfrev", "a set's members have no metadata partition; choose 2.01 or earlier");
        check(!profile.bridge(), "--bridge", "a set's members have no ISO 9660 side");
        check(options.get(UdfOptions.START_BLOCK, 0L) == 0, "--startblock", "a set's members have one session");
        check(
                membership.standalone() || (profile.space() != null && profile.sparingTables() == 0),
                "--media-type",
                "a volume that spans members needs hd, mo, dvdram or worm; --standalone takes others too");
        return new UdfBlueprint(options, membership, now);
    }

    @Override
    public List<Segment> segments() {
        return surfaces;
    }

    private long size() {
        return surfaces.get(surfaces.size() - 1).range().end();
    }

    /** The bytes that files and folders can take on each member. */
    public long freeBytesEach() {
        return members.get(0).freeBytes();
    }

    @Override
    public void writeTo(OverlayDevice device) throws IOException {
        device.resize(size());
        for (int i = 0; i < members.size(); i++) {
            if (standalone) {
                members.get(i).writeTo(new OverlaySlice(device, surfaces.get(i).range()));
            } else {
                members.get(i)
                        .writeDescriptors(
                                new OverlaySlice(device, surfaces.get(i).range()));
            }
        }
        if (!standalone) {
            UdfBlueprint root = members.get(0);
            root.writeFileSet(root.editContextOn(device, 0));
        }
    }

    @Override
    public Report report() {
        return members.get(0).report();
    }

    /**
     * Labels the first surface as the new root of the spanning set on the others. It takes over the logical volume and
     * its integrity from the old root; the file set stays where it is.
     */
    public static void writeRoot(UdfBlueprint root, OverlayDevice device, VolumeSetMember oldRoot) throws IOException {
        root.writeDescriptors(new OverlaySlice(device, device.segments().get(0).range()));
        root.editContextOn(device, oldRoot.session().partitionMaps().size()).takeOverFrom(oldRoot.session());
    }

    @Override
    public VolumePreview preview() {
        return members.get(0).preview();
    }
}
