package org.pitland.udf.format;

import static org.pitland.volume.format.FormatOption.choice;
import static org.pitland.volume.format.FormatOption.flag;
import static org.pitland.volume.format.FormatOption.negatable;
import static org.pitland.volume.format.FormatOption.number;
import static org.pitland.volume.format.FormatOption.text;
import static org.pitland.volume.format.FormatOption.value;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.free.SpaceSet;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.AttributeText;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;

/** The table of UDF's format options, under the names of mkudffs(8). */
public final class UdfOptions {
    /** How the root directory's content is found. */
    public enum RootAllocation {
        INICB,
        SHORT,
        LONG
    }

    /**
     * What becomes of the first 32 KiB, which UDF does not use.
     *
     * @param sectorSize what an MBR counts in; empty for the device's sectors
     */
    public record BootArea(Use use, OptionalInt sectorSize) {
        /** The names are those that mkudffs prints for the region. */
        public enum Use {
            PRESERVE,
            ERASE,
            MBR
        }

        static BootArea parse(String text) {
            if (!text.matches("preserve|erase|mbr(:\\d{1,6})?")) {
                throw new IllegalArgumentException("must be preserve, erase, mbr or mbr:SECTORSIZE");
            }
            String[] parts = text.split(":", -1);
            if (parts.length > 1 && !VolumeChoice.isBlockSize(Integer.parseInt(parts[1]))) {
                throw new IllegalArgumentException("the sector size must be a power of two from 512 to 32768");
            }
            return new BootArea(
                    Use.valueOf(parts[0].toUpperCase(Locale.ROOT)),
                    parts.length > 1 ? OptionalInt.of(Integer.parseInt(parts[1])) : OptionalInt.empty());
        }
    }

    public static final FormatOption<Revision> REVISION = value(
                    "-r --udfrev",
                    "REV",
                    Revision::parse,
                    "1.01 to 2.60, or as 0x0201. Default: 2.01; 2.50 on Blu-ray.")
            .offering(Revision.ALL.toArray());
    static final FormatOption<String> UUID =
            value("-u --uuid", "HEX", text -> text, "16 hexadecimal digits, or 'random'.");
    static final FormatOption<String> LVID = text("--lvid", "The logical volume identifier, which systems show.");
    public static final FormatOption<String> VID = text("--vid", "The volume identifier.");
    static final FormatOption<String> VSID = text("--vsid", "The volume set identifier, after the UUID.");
    static final FormatOption<String> FSID = text("--fsid", "The file set identifier.");
    static final FormatOption<String> FULL_VSID = text("--fullvsid", "The whole volume set identifier.");
    static final FormatOption<String> OWNER = text("--owner", "Who made the volume.");
    static final FormatOption<String> ORGANIZATION = text("--organization", "Their organization.");
    static final FormatOption<String> CONTACT = text("--contact", "How to reach them.");
    public static final FormatOption<Long> UID =
            value("--uid", "ID", AttributeText::id, "The root's owner; -1 for none.");
    public static final FormatOption<Long> GID =
            value("--gid", "ID", AttributeText::id, "The root's group; -1 for none.");
    public static final FormatOption<Integer> MODE =
            value("--mode", "OCTAL", text -> AttributeText.mode(text, 0), "The root's permissions.");
    static final FormatOption<Boolean> READ_ONLY = flag("--read-only", "Set the soft write-protect flag.");
    static final FormatOption<BootArea> BOOT_AREA = value(
                    "--bootarea", "FILL", BootArea::parse, "The first 32 KiB: preserve, erase, mbr or mbr:SECTORSIZE.")
            .offering("preserve", "erase", "mbr", "mbr:512", "mbr:4096");
    static final FormatOption<Long> STRATEGY =
            number("--strategy", "N", "4, or 4096 (the default on worm).").offering(4, 4096);
    static final FormatOption<Long> SPARING_TABLES = number(
                    "--spartable", "N", "Use 1 to 4 sparing tables; 2 without a number.")
            .as(FormatOption.Kind.OPTIONAL_COUNT)
            .offering(1, 2, 3, 4);
    static final FormatOption<Long> SPARING_SPACE =
            number("--sparspace", "BLOCKS", "The room for spared packets. Default: 1024.");
    static final FormatOption<Long> PACKET_LENGTH =
            number("--packetlen", "BLOCKS", "The packet length, to which structures are aligned.");
    static final FormatOption<Boolean> VAT = flag("--vat", "Use a virtual allocation table.");
    public static final FormatOption<Long> START_BLOCK = number("--startblock", "BLOCK", "Where this session starts.");
    static final FormatOption<Long> MIN_BLOCKS =
            number("--minblocks", "BLOCKS", "The least that is written with a VAT. Default: 300 on cdr.");
    static final FormatOption<Boolean> CLOSED = flag("--closed", "Close a disc with a VAT, or WORM.");
    static final FormatOption<SpaceSet> SPACE = choice(
            "--space",
            "SET",
            List.of(SpaceSet.values()),
            SpaceSet::option,
            "unallocbitmap (default), unalloctable, freedbitmap or freedtable.");
    static final FormatOption<RootAllocation> ROOT_ALLOCATION = choice(
            "--ad",
            "FORM",
            List.of(RootAllocation.values()),
            Finding::codeOf,
            "The root's allocation: inicb, short or long.");
    static final FormatOption<Boolean> NO_EXTENDED_ENTRY = flag("--noefe", "Give the root a plain file entry.");
    static final FormatOption<Boolean> DUPLICATE_METADATA =
            negatable("--duplicate-metadata", "Give the metadata mirror its own blocks. Default: on Blu-ray.");
    static final FormatOption<Long> METADATA_BLOCKS =
            number("--metadata-blocks", "BLOCKS", "The metadata partition's first size; it grows when full.");

    /** The blocks before a bridge's partition that its ISO 9660 directories are expected to take. No user gives this. */
    static final FormatOption<Long> ISO_BLOCKS = number("--iso-blocks", "BLOCKS", "");

    /** The names besides the label, which {@code pitland label} changes too. */
    public static final List<FormatOption<String>> IDENTIFIERS =
            List.of(UUID, LVID, VID, VSID, FSID, FULL_VSID, OWNER, ORGANIZATION, CONTACT);

    public static final List<FormatOption<?>> TABLE = Stream.<List<? extends FormatOption<?>>>of(
                    List.of(
                            CommonOptions.LABEL,
                            CommonOptions.MEDIUM,
                            REVISION,
                            CommonOptions.BLOCK_SIZE,
                            CommonOptions.SIZE),
                    IDENTIFIERS,
                    List.of(
                            UID,
                            GID,
                            MODE,
                            READ_ONLY,
                            BOOT_AREA,
                            STRATEGY,
                            SPARING_TABLES,
                            SPARING_SPACE,
                            PACKET_LENGTH,
                            VAT),
                    List.of(
                            START_BLOCK,
                            MIN_BLOCKS,
                            CLOSED,
                            SPACE,
                            ROOT_ALLOCATION,
                            NO_EXTENDED_ENTRY,
                            DUPLICATE_METADATA),
                    List.of(METADATA_BLOCKS, CommonOptions.BRIDGE))
            .<FormatOption<?>>flatMap(List::stream)
            .toList();

    private UdfOptions() {}

    /** The names that are given, by the keys of udflabel(8). */
    static Map<String, String> identifiersIn(FormatSettings settings) {
        Map<String, String> names = new TreeMap<>();
        settings.find(CommonOptions.LABEL).ifPresent(label -> names.put(CommonOptions.LABEL.key(), label));
        IDENTIFIERS.forEach(option -> settings.find(option).ifPresent(name -> names.put(option.key(), name)));
        return names;
    }

    /** The root's attributes: those given, and for the rest the defaults. */
    static Attributes rootAttributes(FormatSettings settings, Attributes defaults) {
        return defaults.withMode(settings.get(MODE, defaults.mode()))
                .withOwner(settings.get(UID, defaults.uid()), settings.get(GID, defaults.gid()));
    }

    /** Whether any option is given that has a use only on a volume that is written again later. */
    public static boolean askForWritableVolume(FormatSettings given) {
        return given.is(VAT) || given.has(SPARING_TABLES) || given.has(SPACE);
    }
}
