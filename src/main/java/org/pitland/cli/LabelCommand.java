package org.pitland.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.ops.create.Formatters;
import org.pitland.ops.edit.Edits;
import org.pitland.text.OptionException;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        description = "Show or set the label and the other names of a volume.",
        footer = {
            "  pitland label stick.img                         # show the label",
            "  pitland label stick.img Holiday                 # set it",
            "  pitland label --update-boot linux.iso MY_LINUX  # set it in the boot menus too"
        })
final class LabelCommand extends EditCommand {
    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "LABEL",
            description = "The new label. On UDF it sets --lvid, and as much of --vid as fits.")
    @Nullable
    String label;

    @Mixin
    final Encoding encoding = new Encoding();

    private final FormatArguments identifiers = new FormatArguments();

    @Option(
            names = "--force",
            order = 60,
            description = "Change the names even if the volume has soft write protection.")
    boolean force;

    @Option(names = "--update-boot", order = 59, description = "Also replace the old label in boot menus.")
    boolean updateBoot;

    @Option(
            names = "--id",
            order = 29,
            paramLabel = "XX",
            description = "Set the two characters of a Commodore disk's ID.")
    @Nullable
    String id;

    @Mixin
    final Json json = new Json();

    /** The boot menus that held the old label. */
    private List<String> menus = List.of();

    @Option(
            names = {"-n", "--no-write"},
            order = 80,
            description = "The same as --dry-run.")
    void noWrite(boolean given) {
        dryRun |= given;
    }

    @Spec
    void declareIdentifiers(CommandSpec command) {
        identifiers.declare(Formatters.IDENTIFIERS, 20, command);
    }

    @Override
    boolean changes() {
        return label != null || id != null || identifiers.isAnyGiven();
    }

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        if (changes()) {
            Map<String, String> names = identifiers.typed(encoding, FormatOption::key);
            if (label != null) {
                names.put("label", encoding.decode(label, "--label"));
            }
            if (id != null) {
                OptionException.check(
                        document.volume().labelFields().stream()
                                .anyMatch(setting -> setting.key().equals("id")),
                        "--id",
                        "only Commodore disks have an ID");
                names.put("id", id);
            }
            menus = Edits.changeLabels(
                    document, names, force ? EditKind.DESPITE_SOFT_PROTECTION : EditKind.ORDINARY, updateBoot);
        }
        if (json.wanted && !dryRun) {
            json.printFacts(
                    terminal,
                    document.volume().labelFields().stream()
                            .map(setting -> new Report.Fact(setting.key(), setting.value()))
                            .toList());
        } else if (!changes()) {
            encoding.print(terminal, "", document.volume().summary().label());
        }
    }

    @Override
    List<String> remarks() {
        if (updateBoot) {
            return menus.stream().map(menu -> "changed the label in " + menu).toList();
        }
        return menus.isEmpty()
                ? List.of()
                : List.of("to change the boot menus too, set the old label again, and then set the new one with"
                        + " --update-boot");
    }
}
