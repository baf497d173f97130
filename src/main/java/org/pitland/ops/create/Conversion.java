package org.pitland.ops.create;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.disk.MasterBootRecord;
import org.pitland.document.Document;
import org.pitland.document.RecordingEditor;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.layout.Bytes;
import org.pitland.ops.transfer.Notice;
import org.pitland.ops.transfer.UnnamedData;
import org.pitland.ops.transfer.VolumeScan;
import org.pitland.text.OptionException;
import org.pitland.udf.format.Profile;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Formatter;

/** Reads an image as the source of a new one: its settings, its files and its boot entries. */
final class Conversion {
    private Conversion() {}

    /** Boot entries need ISO 9660, so a source that has them becomes a bridge unless the user says otherwise. */
    static FormatSettings settingsFor(Volume source, Formatter formatter, FormatSettings given) throws IOException {
        boolean keepsBoot = !source.bootEntries().isEmpty()
                && formatter.options().contains(CommonOptions.BRIDGE)
                && given.get(CommonOptions.BRIDGE, true);
        FormatSettings settings =
                formatter.inherit(keepsBoot ? given.with(CommonOptions.BRIDGE, true) : given, source.formatSettings());
        OptionException.check(
                !keepsBoot
                        || Profile.of(settings.with(CommonOptions.BRIDGE, false))
                                .canBridge(),
                "--no-bridge",
                "is needed, and drops the boot entries: they need ISO 9660, which this block size or medium cannot have");
        return settings;
    }

    static NewImage.Source read(Document image, boolean bridge, Progress progress) throws IOException {
        List<BootEntry> entries = image.volume().bootEntries();
        VolumeScan scan = VolumeScan.ofRoot(image.volume(), progress);
        List<Notice> notices = new ArrayList<>(scan.notices());
        long unnamed = UnnamedData.bytesIn(image);
        if (unnamed > 0) {
            notices.add(new Notice("", "converting leaves out " + UnnamedData.inWords(unnamed), false));
        }
        if (!entries.isEmpty() && !bridge) {
            notices.add(new Notice("El Torito", "the boot entries are left out", false));
        } else if (!entries.isEmpty() && hasPartitionTable(image.bytes())) {
            notices.add(new Notice(
                    "MBR",
                    "the partition table is left out, so the new image boots as a disc but not as a disk",
                    false));
        }
        return new NewImage.Source(
                Optional.of(scan.sources().get(0)),
                notices,
                editor -> setBootEntries(editor, bridge ? entries : List.of(), image.bytes()),
                Optional.of(image));
    }

    private static boolean hasPartitionTable(Content image) throws IOException {
        return MasterBootRecord.MARK.get(Bytes.of(image.read(0, MasterBootRecord.LAYOUT.size())))
                == MasterBootRecord.SIGNATURE;
    }

    private static void setBootEntries(RecordingEditor editor, List<BootEntry> entries, Content source)
            throws IOException {
        for (int i = 0; i < entries.size(); i++) {
            BootEntry entry = entries.get(i);
            BootEntry.Request request =
                    new BootEntry.Request(entry.platform(), entry.emulation(), entry.loadSectors(), entry.infoTable());
            if (entry.path().isPresent()) {
                editor.boot().set(i, request, entry.path().get());
            } else {
                editor.boot().set(i, request, new Slice(source, entry.image()));
            }
        }
    }
}
