package org.pitland.cli;

import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pitland.document.Version;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** pitland(1) in roff, made from the commands' own declarations. */
final class ManPage {
    private static final String HEAD = """
        .TH PITLAND 1 "" "Pitland @VERSION@" "User Commands"
        .nh
        .ad l
        .SH NAME
        pitland \\- edit, inspect and create UDF disc images
        .SH SYNOPSIS
        .B pitland
        .RI [ IMAGE ...]
        .br
        .B pitland \\-\\-sample
        .br
        .B pitland
        .IR COMMAND " [" OPTIONS "] " IMAGE " ..."
        .SH DESCRIPTION
        Without a command, Pitland opens its editor on the images, or on a sample volume.
        The commands need no display.
        If a save is interrupted, the image holds either all of the changes or none.
        .SH COMMANDS
        """;

    private static final String TAIL = """
        .SH EXIT STATUS
        The status is 0 on success, 1 on failure and 2 for wrong usage.
        .B diff
        and
        .B check
        have the statuses that their sections give; for wrong usage,
        .B check
        gives 16.
        .SH ENVIRONMENT
        .TP
        .B PITLAND_OPTS
        Options for Java, such as \\-Xmx4g.
        .TP
        .B SOURCE_DATE_EPOCH
        The time that is recorded, in seconds since 1970, for reproducible images.
        .SH SEE ALSO
        The manual is in
        .IR /usr/share/doc/pitland/docs .
        Start with
        .IR guide.md .
        """;

    private ManPage() {}

    static String text() {
        StringBuilder page = new StringBuilder(HEAD.replace("@VERSION@", Version.current()));
        for (String name : Cli.COMMANDS) {
            describe(name, new CommandLine(Cli.command(name)).getCommandSpec(), page);
        }
        return page.append(TAIL).toString();
    }

    private static void describe(String name, CommandSpec command, StringBuilder page) {
        String operands =
                command.positionalParameters().stream().map(ManPage::usage).collect(Collectors.joining(" "));
        page.append(".SS ").append(name).append('\n');
        page.append("\\fBpitland " + name + "\\fR [\\fIOPTIONS\\fR] " + operands + "\n.PP\n");
        page.append(paragraph(command.usageMessage().description()));
        command.positionalParameters().forEach(operand -> item(italic(operand.paramLabel()), operand, page));
        command.options().stream()
                .filter(option -> !option.hidden())
                .sorted(Comparator.comparingInt(OptionSpec::order))
                .forEach(option -> item(usage(option), option, page));
        page.append(".PP\nExamples:\n.PP\n.EX\n");
        Stream.of(command.usageMessage().footer())
                .forEach(example -> page.append(escape(example)).append('\n'));
        page.append(".EE\n");
    }

    private static String usage(PositionalParamSpec operand) {
        String text = italic(operand.paramLabel()) + (operand.isMultiValue() ? "..." : "");
        return operand.arity().min() == 0 ? "[" + text + "]" : text;
    }

    private static String usage(OptionSpec option) {
        String names = Stream.of(option.names())
                .map(name -> option.negatable() ? name.replaceFirst("^--", "--[no-]") : name)
                .map(name -> "\\fB" + escape(name) + "\\fR")
                .collect(Collectors.joining(", "));
        String value = "=" + italic(option.paramLabel());
        return option.arity().max() == 0 ? names : names + (option.arity().min() == 0 ? "[" + value + "]" : value);
    }

    private static void item(String term, ArgSpec argument, StringBuilder page) {
        page.append(".TP\n").append(term).append('\n').append(paragraph(argument.description()));
    }

    /** The leading mark keeps a first dot or quote from being read as a request. */
    private static String paragraph(String[] lines) {
        return "\\&"
                + escape(String.join(" ", lines)
                        .replace("%n", " ")
                        .replaceAll("\\s+", " ")
                        .strip()) + "\n";
    }

    private static String italic(String text) {
        return "\\fI" + escape(text) + "\\fR";
    }

    private static String escape(String text) {
        return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
    }
}
