package org.pitland.volume.format;

import java.util.List;
import org.pitland.text.Sizes;

/** The options that mean the same to several formats. A conversion carries these from one format to another. */
public final class CommonOptions {
    public static final FormatOption<String> LABEL = FormatOption.text(
            "-l --label",
            "The name that systems show for the volume. On UDF it sets --lvid and --vid. Default: Pitland.");
    public static final FormatOption<Medium> MEDIUM = FormatOption.choice(
            "-m --media-type",
            "TYPE",
            List.of(Medium.values()),
            Medium::toString,
            "What the volume is for: hd (a disk or stick, the default); cd, dvd or bd (written once as a whole); cdr,"
                    + " dvdr or bdr (added to later); cdrw, dvdrw, dvdram, bdre or mo (rewritable); or worm.");
    public static final FormatOption<Long> BLOCK_SIZE = FormatOption.number(
                    "-b --blocksize",
                    "BYTES",
                    "The block size, a power of two from 512 to 32768. Default: the device's sector size; in a file,"
                            + " 512 for hd and 2048 for other media.")
            .offering(512, 1024, 2048, 4096, 8192, 16384, 32768);
    public static final FormatOption<Long> SIZE = FormatOption.value(
            "--size",
            "SIZE",
            Sizes::parse,
            "The size: bytes, a number with K, M, G or T, or one of cd, dvd, dvd-dl, bd, bd-dl and bd-xl.");
    public static final FormatOption<Boolean> BRIDGE = FormatOption.negatable(
            "--bridge", "Make a bridge: record the same files in ISO 9660 too, with Joliet and Rock Ridge.");
    public static final FormatOption<Boolean> ISO9660 =
            FormatOption.flag("--iso9660", "Make only ISO 9660, with Joliet and Rock Ridge, and no UDF.");

    /** The size in blocks. It is in no table, since only {@code pitland format} takes it, and not as a flag. */
    public static final FormatOption<Long> BLOCKS = FormatOption.number("BLOCKS", "BLOCKS", "");

    private CommonOptions() {}
}
