package org.pitland.volume.format;

import java.util.List;
import org.pitland.text.Sizes;

/** The options that mean the same to several formats. A conversion carries these from one format to another. */
public final class CommonOptions {
    public static final FormatOption<String> LABEL =
            FormatOption.text("-l --label", "Sets --lvid and --vid. Default: Pitland.");
    public static final FormatOption<Medium> MEDIUM = FormatOption.choice(
            "-m --media-type",
            "TYPE",
            List.of(Medium.values()),
            Medium::toString,
            "hd, worm, mo, cd, cdr, cdrw, dvd, dvdr, dvdrw, dvdram, bd, bdr, bdre. Default: hd.");
    public static final FormatOption<Long> BLOCK_SIZE = FormatOption.number(
                    "-b --blocksize", "BYTES", "512 to 32768. Default: the device's; 512 on hd, else 2048.")
            .offering(512, 1024, 2048, 4096, 8192, 16384, 32768);
    public static final FormatOption<Long> SIZE = FormatOption.value(
            "--size", "SIZE", Sizes::parse, "Bytes, a number with K, M, G or T, or cd, dvd, dvd-dl, bd, bd-dl, bd-xl.");
    public static final FormatOption<Boolean> BRIDGE =
            FormatOption.negatable("--bridge", "Add ISO 9660, with Joliet and Rock Ridge, sharing the data.");
    public static final FormatOption<Boolean> ISO9660 =
            FormatOption.flag("--iso9660", "Only ISO 9660, with Joliet and Rock Ridge, and no UDF.");

    /** The size in blocks. It is in no table, since only {@code pitland format} takes it, and not as a flag. */
    public static final FormatOption<Long> BLOCKS = FormatOption.number("BLOCKS", "BLOCKS", "");

    private CommonOptions() {}
}
