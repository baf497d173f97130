package org.pitland.ui.format;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.cbm.CbmBlueprint;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.drive.ImageType;

/** The format options of Commodore images, whose engine takes them as they are typed. */
final class CommodoreFormat {
    /** Blank, or absent, for UDF. */
    static final FormOption TYPE = option(
            "--commodore",
            Stream.of(ImageType.values()).map(ImageType::extension).toList());

    static final List<FormOption> DETAILS = List.of(
            option("--id", List.of()),
            option("--tracks", List.of()),
            option(
                    "--bam",
                    CbmBlueprint.extensions().stream().map(BamExtension::title).toList()),
            option(
                    "--partitions",
                    CbmBlueprint.partitionKinds().stream().map(Dos::drive).toList()),
            option("--error-bytes", FormOption.FLAG));

    private CommodoreFormat() {}

    private static FormOption option(String name, List<String> choices) {
        return new FormOption(name, choices, (udf, text) -> {});
    }

    static Optional<ImageType> typeIn(Map<String, String> values) {
        return ImageType.ofFileName("." + values.getOrDefault(TYPE.name(), ""));
    }
}
