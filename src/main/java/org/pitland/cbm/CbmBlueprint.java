package org.pitland.cbm;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.Petscii;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.drive.ImageShape;
import org.pitland.cbm.drive.ImageType;
import org.pitland.cbm.edit.EmptyDiskWriter;
import org.pitland.cbm.read.CmdPartitionTable;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.ByteRange;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Segment;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.text.OptionException;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.VolumePreview;
import org.pitland.volume.report.Report;

/** A newly formatted Commodore image, which is made whole in memory and then copied to its device. */
final class CbmBlueprint implements Blueprint {

    private final ImageShape shape;
    private final Overlay image;
    private final CbmVolume volume;

    /** Checks the settings, and formats in memory. */
    CbmBlueprint(ImageShape shape, FormatSettings given) throws IOException {
        this.shape = shape;
        ImageType type = shape.type();
        String label = nameIn(given, CommonOptions.LABEL, Petscii.NAME_LENGTH, "PITLAND");
        String id = nameIn(given, CbmFormatter.ID, DiskHeader.DEFAULT_ID.length(), DiskHeader.DEFAULT_ID);
        boolean extended = type == ImageType.D64 && shape.tracks() > type.minTracks();
        CbmFormatter.BAM.check(extended || !given.has(CbmFormatter.BAM), "is for a D64 of more than 35 tracks");
        CbmFormatter.PARTITIONS.check(
                type.isPartitioned() || !given.has(CbmFormatter.PARTITIONS), "is for D1M, D2M and D4M");
        image = new Overlay(new MemoryDevice(shape.size()));
        byte[] noErrors = new byte[shape.errorBytes() ? shape.blocks() : 0];
        Arrays.fill(noErrors, (byte) 1);
        image.write(Sectors.offsetOf(shape.blocks()), noErrors);
        Sectors sectors = new Sectors(image, shape);
        if (type.isPartitioned()) {
            writePartitions(sectors, given.get(CbmFormatter.PARTITIONS, Dos.NATIVE), label, id);
        } else {
            BamExtension extension = extended ? given.get(CbmFormatter.BAM, BamExtension.SPEEDDOS) : BamExtension.NONE;
            EmptyDiskWriter.write(
                    sectors, DosDisk.Region.whole(type.dos(), shape.tracks(), 0, ""), extension, label, id);
        }
        sectors.flush();
        volume = CbmVolume.open(image).orElseThrow();
    }

    private static String nameIn(FormatSettings given, FormatOption<String> option, int length, String ifBlank) {
        String typed = given.get(option, "");
        return typed.isBlank()
                ? ifBlank
                : OptionException.parse(option.name(), typed, text -> Petscii.fromCapitals(text, length));
    }

    /** Fills the disk with one native partition, or with as many partitions of another kind as fit. */
    private void writePartitions(Sectors sectors, Dos dos, String label, String id) throws IOException {
        CmdPartitionTable table = EmptyDiskWriter.writeTable(sectors, shape.type());
        int tracks = dos == Dos.NATIVE ? table.areaStart() / Dos.NATIVE_SECTORS : dos.tracks();
        int partitionBlocks = SystemArea.partitionBlocksFor(dos.geometry(tracks).blocks());
        for (int i = 0; i < table.areaStart() / partitionBlocks; i++) {
            DosDisk.Region region = DosDisk.Region.whole(dos, tracks, i * partitionBlocks, "");
            EmptyDiskWriter.write(sectors, region, BamExtension.NONE, label, id);
            EmptyDiskWriter.addPartition(sectors, table, region, "PARTITION " + (i + 1));
        }
    }

    /** Like a drive's formatting, this leaves nothing of what was on the device. */
    @Override
    public void writeTo(OverlayDevice device) throws IOException {
        device.resize(0);
        device.resize(shape.size());
        for (ByteRange range : image.recordedRanges(image.whole())) {
            device.place(range, image, range.start());
        }
    }

    @Override
    public Report report() throws IOException {
        return volume.report();
    }

    @Override
    public VolumePreview preview() throws IOException {
        return new VolumePreview.Listing(volume.summary(), shape.size(), volume.linesOf(volume.root()));
    }

    @Override
    public List<Segment> segments() {
        return List.of();
    }
}
