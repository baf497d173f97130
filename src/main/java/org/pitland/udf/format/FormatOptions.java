package org.pitland.udf.format;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pitland.text.OptionException;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.free.SpaceSet;
import org.pitland.volume.format.Medium;

/** What the user asks of a new volume, under the names of mkudffs(8). What is null follows from the rest. */
public final class FormatOptions {
    /** What becomes of the first 32 KiB, which UDF does not use. */
    public enum BootArea {
        PRESERVE,
        ERASE,
        MBR
    }

    /** How the root directory's content is found. */
    public enum RootAllocation {
        INICB,
        SHORT,
        LONG
    }

    public Medium medium = Medium.HD;
    public @Nullable Revision revision;
    public @Nullable Integer blockSize;

    /** The image's size, in blocks or else in bytes. */
    public @Nullable Long blocks;

    public @Nullable Long size;

    /** By udflabel's keys: label, lvid, vid, uuid, vsid, fullvsid, fsid, owner, organization, contact. */
    public final Map<String, String> identifiers = new TreeMap<>();

    /** The root's owner; -1 for none. */
    public @Nullable Long uid;

    public @Nullable Long gid;
    public @Nullable Integer mode;
    public boolean readOnly;
    public @Nullable BootArea bootArea;
    public @Nullable Integer mbrSectorSize;
    public @Nullable Integer strategy;
    public @Nullable Integer sparingTables;

    /** In blocks. */
    public @Nullable Integer sparingSpace;

    public @Nullable Integer packetLength;
    public boolean vat;
    public long startBlock;
    public @Nullable Long minBlocks;
    public boolean closed;
    public @Nullable SpaceSet space;
    public @Nullable RootAllocation rootAllocation;
    public boolean noExtendedEntries;
    public @Nullable Boolean duplicateMetadata;

    /** The blocks that a metadata partition starts with. */
    public @Nullable Long metadataBlocks;

    /** Whether ISO 9660, with Joliet and Rock Ridge, stands beside UDF. */
    public @Nullable Boolean bridge;

    /** For a bridge, the blocks before the partition that are kept for ISO 9660's directories. */
    public long reservedBlocks = 32;

    /** Whether what is written is read back. */
    public boolean verify;

    /** Takes {@code preserve}, {@code erase}, {@code mbr} or {@code mbr:SECTORSIZE}. */
    public void setBootArea(String text) {
        OptionException.check(
                text.matches("preserve|erase|mbr(:\\d{1,6})?"),
                "--bootarea",
                "must be preserve, erase, mbr or mbr:SECTORSIZE");
        String[] parts = text.split(":", -1);
        bootArea = BootArea.valueOf(parts[0].toUpperCase(Locale.ROOT));
        mbrSectorSize = parts.length > 1 ? Integer.valueOf(parts[1]) : null;
    }
}
