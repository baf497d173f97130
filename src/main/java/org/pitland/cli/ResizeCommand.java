package org.pitland.cli;

import java.io.IOException;
import org.pitland.document.Document;
import org.pitland.ops.maintain.Resize;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = {"Make an image larger or smaller.", "Files are moved if they are in the way."},
        footer = {"  pitland resize stick.img 128M", "  pitland resize stick.img min"})
final class ResizeCommand extends EditCommand {
    @Parameters(
            index = "1",
            paramLabel = "SIZE|min",
            description =
                    "The new size: bytes, a number with K, M, G or T, or a disc such as dvd. min is the smallest size"
                            + " that holds the files.")
    String size = "";

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        long bytes = size.equalsIgnoreCase("min")
                ? Resize.smallestSize(document)
                : OptionException.parse("SIZE", size, Sizes::parse);
        Resize.to(document, bytes, terminal.progress());
        if (size.equalsIgnoreCase("min")) {
            Resize.keptTail(document).ifPresent(terminal::warn);
        }
    }
}
