package org.pitland.udf.format;

import static org.pitland.text.OptionException.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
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

/** The plan for the empty members of a volume set. Their images are written as the segments of one device. */
public final class SetBlueprint implements Blueprint {
    private final List<UdfBlueprint> members = new ArrayList<>();
    private final List<Segment> segments = new ArrayList<>();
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
            segments.add(Segment.after(segments, fileName(number), member.size()));
        }
    }

    /**
     * The members' numbers in the order of the device. A spanning set's root has the highest number, but comes first,
     * so that its sector numbers are also those of the device.
     */
    private static List<Integer> order(int count, boolean standalone) {
        List<Integer> numbers =
                new ArrayList<>(IntStream.rangeClosed(1, count).boxed().toList());
        Collections.rotate(numbers, standalone ? 0 : 1);
        return numbers;
    }

    public static String fileName(int number) {
        return String.format(Locale.ROOT, "volume-%03d.img", number);
    }

    /** Plans one member, and refuses the options that a volume set cannot have. */
    public static UdfBlueprint member(FormatSettings options, Membership membership, Instant now) {
        Profile profile = Profile.of(options);
        check(
                !profile.virtual(),
                "--media-type",
                "a set's members have no virtual allocation table; choose hd, mo, dvdram or worm");
        check(
                !profile.medium().isBluRay(),
                "--media-type",
                "a set's members cannot have Blu-ray's metadata partition; for such discs give -m dvd and --size bd");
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
        return segments;
    }

    /** The bytes that files and folders can take on each member. */
    public long freeBytesEach() {
        return members.get(0).freeBytes();
    }

    @Override
    public void writeTo(OverlayDevice device) throws IOException {
        device.resize(segments.get(segments.size() - 1).range().end());
        for (int i = 0; i < members.size(); i++) {
            OverlayDevice image = new OverlaySlice(device, segments.get(i).range());
            if (standalone) {
                members.get(i).writeTo(image);
            } else {
                members.get(i).writeDescriptors(image);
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
     * Formats the device's first segment as the new root of the spanning set that the other segments hold. The new root
     * takes over the logical volume and its counts from the old root; the file set stays where it is.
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
