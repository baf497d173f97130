package org.pitland.cli;

import java.util.ArrayList;
import java.util.List;
import org.pitland.ops.transfer.Exclusions;
import picocli.CommandLine.Option;

/** The {@code --exclude} option of the commands that read the host's folders. */
final class ExcludeOption {
    @Option(
            names = "--exclude",
            order = 58,
            paramLabel = "GLOB",
            description =
                    "Leave out files that match a pattern, such as '*.bak' or /build. You can give this option several"
                            + " times.")
    List<String> globs = new ArrayList<>();

    Exclusions parsed() {
        return Exclusions.parse(globs);
    }
}
