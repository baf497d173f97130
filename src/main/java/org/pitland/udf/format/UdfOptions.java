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
                    "The UDF revision, from 1.01 to 2.60. The form 0x0201 works too. Default: 2.01, or 2.50 on"
                            + " Blu-ray.")
            .offering(Revision.ALL.toArray());
    static final FormatOption<String> UUID =
            value("-u --uuid", "HEX", text -> text, "The volume's UUID: 16 hexadecimal digits, or 'random'.");
    static final FormatOption<String> LVID =
            text("--lvid", "The logical volume identifier, which most systems show as the label.");
    public static final FormatOption<String> VID = text("--vid", "The volume identifier, a shorter label.");
    static final FormatOption<String> VSID =
            text("--vsid", "The part of the volume set identifier that follows the UUID.");
    static final FormatOption<String> FSID = text("--fsid", "The file set identifier.");
    static final FormatOption<String> FULL_VSID =
            text("--fullvsid", "The whole volume set identifier, including the UUID.");
    static final FormatOption<String> OWNER = text("--owner", "The name of the person who made the volume.");
    static final FormatOption<String> ORGANIZATION =
            text("--organization", "The name of the organization that made the volume.");
    static final FormatOption<String> CONTACT = text("--contact", "How to contact whoever made the volume.");
    public static final FormatOption<Long> UID =
            value("--uid", "ID", AttributeText::id, "The number of the top folder's owner. -1 means no owner.");
    public static final FormatOption<Long> GID =
            value("--gid", "ID", AttributeText::id, "The number of the top folder's group. -1 means no group.");
    public static final FormatOption<Integer> MODE = value(
            "--mode", "OCTAL", text -> AttributeText.mode(text, 0), "The permissions of the top folder, such as 755.");
    static final FormatOption<Boolean> READ_ONLY =
            flag("--read-only", "Give the volume soft write protection, which 'pitland protect' can remove.");
    static final FormatOption<BootArea> BOOT_AREA = value(
                    "--bootarea",
                    "FILL",
                    BootArea::parse,
                    "What to do with the first 32 KiB, which UDF does not use: preserve them, erase them, or write a"
                            + " partition table with mbr or mbr:SECTORSIZE. Default: mbr on a whole fixed disk, otherwise"
                            + " erase for hd, and preserve for other media.")
            .offering("preserve", "erase", "mbr", "mbr:512", "mbr:4096");
    static final FormatOption<Long> STRATEGY = number(
                    "--strategy",
                    "N",
                    "How a file's entry is updated: 4 overwrites it, and 4096 links it to a new one. Default: 4096 on"
                            + " worm, otherwise 4.")
            .offering(4, 4096);
    static final FormatOption<Long> SPARING_TABLES = number(
                    "--spartable",
                    "N",
                    "Replace worn packets by spare ones, and keep 1 to 4 copies of the table that lists them. Default:"
                            + " 2 on cdrw and dvdrw, or if N is left out.")
            .as(FormatOption.Kind.OPTIONAL_COUNT)
            .offering(1, 2, 3, 4);
    static final FormatOption<Long> SPARING_SPACE =
            number("--sparspace", "BLOCKS", "How many blocks to set aside for spare packets. Default: 1024.");
    static final FormatOption<Long> PACKET_LENGTH = number(
            "--packetlen",
            "BLOCKS",
            "How many blocks the drive writes at once. Structures are aligned to this. Default: 32 on cdrw and"
                    + " Blu-ray, 16 on DVD, otherwise 1.");
    static final FormatOption<Boolean> VAT = flag(
            "--vat",
            "Use a virtual allocation table (VAT), so that every edit is appended. cdr, dvdr and bdr always have one.");
    public static final FormatOption<Long> START_BLOCK = number(
            "--startblock", "BLOCK", "Start the volume at this block, as a further session after those on the disc.");
    static final FormatOption<Long> MIN_BLOCKS =
            number("--minblocks", "BLOCKS", "With a VAT, write at least this many blocks. Default: 300 on cdr.");
    static final FormatOption<Boolean> CLOSED =
            flag("--closed", "Close a write-once disc, so that nothing more can be added.");
    static final FormatOption<SpaceSet> SPACE = choice(
            "--space",
            "SET",
            List.of(SpaceSet.values()),
            SpaceSet::option,
            "How free space is recorded: unallocbitmap, unalloctable, freedbitmap or freedtable. The freed kinds are"
                    + " for blocks that must be erased before use. Default: unalloctable on worm, otherwise"
                    + " unallocbitmap.");
    static final FormatOption<RootAllocation> ROOT_ALLOCATION = choice(
            "--ad",
            "FORM",
            List.of(RootAllocation.values()),
            Finding::codeOf,
            "How the top folder's entry finds its content: inicb (within the entry), or by short or long allocation"
                    + " descriptors.");
    static final FormatOption<Boolean> NO_EXTENDED_ENTRY =
            flag("--noefe", "Give the top folder a plain file entry instead of an extended one.");
    static final FormatOption<Boolean> DUPLICATE_METADATA = negatable(
            "--duplicate-metadata",
            "Keep a second copy of all entries and folders. This needs UDF 2.50 or later, and is the default on"
                    + " Blu-ray.");
    static final FormatOption<Long> METADATA_BLOCKS = number(
            "--metadata-blocks",
            "BLOCKS",
            "The size that the metadata partition starts with. It grows when it is full.");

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
