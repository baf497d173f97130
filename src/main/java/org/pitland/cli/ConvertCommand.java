package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.ops.create.Conversion;
import org.pitland.ops.create.Filling;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.format.FormatOptions;
import org.pitland.volume.check.Finding;
import org.pitland.volume.format.Medium;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Rewrite an image compactly, in another revision, medium or block size.")
final class ConvertCommand extends NewVolumeCommand {
    @Parameters(
            index = "1",
            paramLabel = "TARGET",
            description = "The new image. What no option changes stays as in IMAGE.")
    Path target = Path.of("");

    @Mixin
    final CommodoreOptions commodore = new CommodoreOptions();

    @Override
    Path target() {
        return target;
    }

    @Override
    int run(Terminal terminal) throws IOException {
        try (Document source = Document.open(image, OpenOptions.READ, clock(terminal))) {
            if (commodore.areMeant(this)) {
                return commodore.make(this, null, Filling.ofVolume(source, terminal.progress()), terminal);
            }
            FormatOptions like = Conversion.optionsLike(source);
            FormatOptions options = options(like.medium, source.now());
            if (medium == null) {
                options.blockSize = blockSize != null ? blockSize : like.blockSize;
                options.medium = like.medium == Medium.BD
                                && options.revision != null
                                && !options.revision.atLeast(Revision.V2_50)
                        ? Medium.DVD
                        : like.medium;
            }
            if (options.revision == null && like.revision != null && options.medium.allows(like.revision)) {
                options.revision = like.revision;
            }
            Conversion.inheritNames(like, options);
            int status = make(Conversion.of(source, options, terminal.progress()), options, terminal);
            source.findings().stream().filter(Finding::isError).forEach(finding -> terminal.warn(finding.message()));
            return status;
        }
    }
}
