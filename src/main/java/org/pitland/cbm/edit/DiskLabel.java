package org.pitland.cbm.edit;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.pitland.cbm.descriptor.BamHeader;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.descriptor.Petscii;
import org.pitland.cbm.drive.BamLayouts;
import org.pitland.cbm.drive.BamPart;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.ValueField;
import org.pitland.text.OptionException;
import org.pitland.volume.report.LabelField;

/** Reads and changes the disk name and the disk ID in a disk's header. */
public final class DiskLabel {
    private static final String LABEL = "label";
    private static final String ID = "id";

    private DiskLabel() {}

    public static List<LabelField> of(DosDirectory root) {
        return List.of(new LabelField(LABEL, "Disk name", root.label()), new LabelField(ID, "Disk ID", root.id()));
    }

    static void change(DosDirectory root, Map<String, String> changes) throws IOException {
        DosDisk disk = root.disk();
        Bytes header = root.headerBytes();
        DiskHeader layout = disk.dos().header();
        for (Map.Entry<String, String> change : changes.entrySet()) {
            String option = "--" + change.getKey();
            OptionException.check(
                    Set.of(LABEL, ID).contains(change.getKey()), option, "a Commodore disk has only a label and an ID");
            ValueField<String> field = change.getKey().equals(LABEL) ? layout.name : layout.id;
            Function<String, String> toRaw = text -> Geos.isGeosDisk(header)
                    ? Petscii.GEOS.toRaw(text, field.size())
                    : Petscii.fromCapitals(text, field.size());
            field.set(header, OptionException.parse(option, change.getValue(), toRaw));
        }
        // A 1581 or a CMD drive repeats the ID in its BAM, and takes a BAM with another ID for that of another disk.
        for (BamPart part : disk.bam().parts()) {
            Layout bamHeader = BamLayouts.headerOf(disk.dos(), part).orElse(null);
            if (changes.containsKey(ID) && bamHeader != null && bamHeader != BamHeader.OF_8050) {
                BamHeader.ID.set(disk.bytesAt(part.block()), layout.id.get(header));
            }
        }
    }
}
