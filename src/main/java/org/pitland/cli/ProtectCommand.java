package org.pitland.cli;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.ops.edit.Edits;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Show or set write protection.",
        footer = {
            "  pitland protect stick.img soft  # refuse edits",
            "  pitland protect stick.img       # show the protection",
            "  pitland protect stick.img none  # allow edits again"
        })
final class ProtectCommand extends EditCommand {
    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "none|soft|hard",
            description = "The new protection. Both soft and hard refuse edits. Soft can be removed again, but hard is"
                    + " permanent.")
    @Nullable
    Protection protection;

    @Mixin
    final Json json = new Json();

    @Override
    boolean changes() {
        return protection != null;
    }

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        if (protection != null) {
            Edits.protect(document, protection);
        }
        String level = document.volume().writeStatus().protection().name().toLowerCase(Locale.ROOT);
        if (json.wanted && !dryRun) {
            json.printFacts(terminal, List.of(new Report.Fact("protection", level)));
        } else if (protection == null) {
            terminal.line(level);
        }
    }
}
