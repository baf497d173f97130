package org.pitland.cli;

import java.io.IOException;
import org.pitland.document.Document;
import org.pitland.ops.maintain.Resize;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Grow or shrink an image, moving data where it must.")
final class ResizeCommand extends EditCommand {
    @Parameters(
            index = "1",
            paramLabel = "SIZE|min",
            description = "Bytes, a number with K, M, G or T, a medium such as dvd, or min.")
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
