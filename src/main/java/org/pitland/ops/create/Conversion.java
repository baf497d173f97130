package org.pitland.ops.create;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pitland.disk.MasterBootRecord;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;
import org.pitland.ops.transfer.Notice;
import org.pitland.ops.transfer.VolumeScan;
import org.pitland.text.OptionException;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.format.FormatOptions;
import org.pitland.udf.format.Profile;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEditor;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.format.Medium;

/** Rewrites an image as a new, compact UDF image, with its names, files and boot entries. */
public final class Conversion {
    private static final Set<String> CARRIED = Set.of("vid", "fsid", "fullvsid", "owner", "organization", "contact");

    private Conversion() {}

    /** Options that keep what an image is, as far as UDF can; change them before {@link #of}. */
    public static FormatOptions optionsLike(Document source) throws IOException {
        Volume volume = source.volume();
        Map<String, String> facts = new HashMap<>();
        volume.report()
                .facts()
                .forEach(fact -> facts.put(fact.key(), fact.value().toString()));
        FormatOptions options = new FormatOptions();
        options.revision = Revision.ALL.stream()
                .filter(revision -> revision.toString().equals(facts.get("udfwriterev")))
                .findFirst()
                .orElse(null);
        boolean bluRay = options.revision != null && options.revision.atLeast(Revision.V2_50);
        boolean optical = volume.blockSize() == IsoDescriptor.SECTOR;
        options.medium = switch (facts.getOrDefault("accesstype", "")) {
            case "readonly" -> !optical ? Medium.HD : bluRay ? Medium.BD : Medium.DVD;
            case "writeonce" -> !facts.containsKey("vatblock") ? Medium.WORM : bluRay ? Medium.BDR : Medium.DVDR;
            case "rewritable" -> Medium.MO;
            default -> Medium.HD;
        };
        options.blockSize = Disc.isBlockSize(volume.blockSize()) ? Integer.valueOf(volume.blockSize()) : null;
        options.identifiers.put("label", volume.summary().label());
        facts.forEach((key, value) -> {
            if (CARRIED.contains(key) && !value.isEmpty() && options.revision != null) {
                options.identifiers.put(key, value);
            }
        });
        return options;
    }

    /** Fills in the names not given. A new label also makes a new volume identifier, and a new UUID or set name a new set identifier. */
    public static void inheritNames(FormatOptions old, FormatOptions wanted) {
        Map<String, String> given = wanted.identifiers;
        Map<String, String> kept = new HashMap<>(old.identifiers);
        if (given.containsKey("label")) {
            kept.remove("vid");
        }
        if (given.containsKey("uuid") || given.containsKey("vsid")) {
            kept.remove("fullvsid");
        }
        kept.forEach(given::putIfAbsent);
    }

    /**
     * The making of the new image. It reads from the source, which must stay open and unedited until that is written.
     * Unless the options say, the result is a bridge if the source has ISO 9660 and the new volume can have it too.
     */
    public static Creation of(Document source, FormatOptions options, Progress progress) throws IOException {
        Volume volume = source.volume();
        List<BootEntry> boot = volume.bootEntries();
        if (options.bridge == null) {
            options.bridge = !boot.isEmpty()
                    || (volume.summary().format().contains("ISO 9660")
                            && Profile.of(options).canBridge());
        }
        OptionException.check(
                boot.isEmpty() || !options.bridge || Profile.of(options, false).canBridge(),
                "--no-bridge",
                "is needed, and drops the boot entries: they need ISO 9660, which this block size or medium cannot have");
        VolumeScan scan = VolumeScan.ofRoot(volume, progress);
        List<Notice> notices = new ArrayList<>(scan.notices());
        List<BootEntry> kept = options.bridge ? boot : List.of();
        if (kept.size() < boot.size()) {
            notices.add(new Notice("El Torito", "the boot entries are left out", false));
        }
        if (!kept.isEmpty()
                && MasterBootRecord.MARK.get(Bytes.of(source.bytes().read(0, MasterBootRecord.LAYOUT.size())))
                        == MasterBootRecord.SIGNATURE) {
            notices.add(new Notice(
                    "MBR",
                    "the partition table is left out, so the new image boots as a disc but not as a disk",
                    false));
        }
        return new Creation(scan.sources().get(0), notices, options, source.clock(), editor -> {
            for (int i = 0; i < kept.size(); i++) {
                BootEntry entry = kept.get(i);
                BootEntry.Request request = new BootEntry.Request(
                        entry.platform(), entry.emulation(), entry.loadSectors(), entry.infoTable());
                if (entry.path().isPresent()) {
                    BootEditor.of(editor).set(i, request, entry.path().get());
                } else {
                    BootEditor.of(editor).set(i, request, new Slice(source.bytes(), entry.image()));
                }
            }
        });
    }
}
