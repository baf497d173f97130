package org.pitland.cli;

import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pitland.ops.create.Formatters;
import org.pitland.volume.format.FormatOption;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The generated parts of docs/commands.md, as Markdown, made from the commands' own declarations. */
public final class CommandReference {
    /** The options that several commands share are listed once, each group under its own heading. */
    private static final Map<String, List<String>> SHARED = new LinkedHashMap<>();

    static {
        SHARED.put("UDF options", rowsOf("format", option -> isIn(Formatters.UDF_OPTIONS, option)));
        SHARED.put(
                "options for other formats",
                rowsOf("format", option -> isIn(Formatters.OPTIONS, option) && !isIn(Formatters.UDF_OPTIONS, option)));
        SHARED.put("options for writing a new image", rowsOf("format", declaredBy(NewVolumeCommand.class)));
        SHARED.put("options for editing", rowsOf("rm", declaredBy(EditCommand.class)));
        SHARED.put("options for opening an image", rowsOf("rm", declaredBy(VolumeChoiceOptions.class)));
        SHARED.put("options for the encoding of labels", rowsOf("info", declaredBy(Encoding.class)));
    }

    private static final List<String> OF_EVERY_COMMAND = rowsOf("rm", declaredBy(Subcommand.class));

    private CommandReference() {}

    public static List<String> commands() {
        return Cli.COMMANDS;
    }

    public static List<String> examplesOf(String name) {
        return Stream.of(specOf(name).usageMessage().footer())
                .map(String::strip)
                .toList();
    }

    /** The text of each part, by the name that marks its place on the page. */
    static Map<String, String> parts() {
        Map<String, String> parts = new LinkedHashMap<>();
        parts.put(
                "index",
                table(
                        "Command",
                        Cli.COMMANDS.stream()
                                .map(name -> row(
                                        link("`" + name + "`", name),
                                        specOf(name).usageMessage().description()[0]))
                                .toList()));
        Cli.COMMANDS.forEach(name -> parts.put(name, describe(name)));
        SHARED.forEach((title, rows) -> parts.put(title, table("Option", rows)));
        parts.put("options of every command", table("Option", OF_EVERY_COMMAND));
        return parts;
    }

    private static String describe(String name) {
        CommandSpec command = specOf(name);
        List<String> rows = new ArrayList<>();
        command.positionalParameters()
                .forEach(operand -> rows.add(row("`" + operand.paramLabel() + "`", operand.description()[0])));
        rows.addAll(rowsOf(name, option -> true));
        rows.removeAll(OF_EVERY_COMMAND);
        List<String> links = new ArrayList<>();
        SHARED.forEach((title, shared) -> {
            if (rows.containsAll(shared)) {
                rows.removeAll(shared);
                links.add(link(title, title));
            }
        });
        return "### " + name + "\n\n`" + synopsisOf(name) + "`\n\n"
                + escape(String.join(" ", command.usageMessage().description()))
                + "\n\n```sh\n" + String.join("\n", examplesOf(name)) + "\n```\n\n"
                + table("Argument", rows)
                + (links.isEmpty() ? "" : "\nIt also takes the " + enumeration(links) + ".\n");
    }

    private static String synopsisOf(String name) {
        return Cli.parserFor(Cli.command(name))
                .setCommandName("pitland " + name)
                .getHelp()
                .synopsis(0)
                .strip();
    }

    private static String enumeration(List<String> items) {
        int last = items.size() - 1;
        return last == 0 ? items.get(0) : String.join(", the ", items.subList(0, last)) + " and the " + items.get(last);
    }

    private static CommandSpec specOf(String name) {
        return Cli.parserFor(Cli.command(name)).getCommandSpec();
    }

    private static boolean isIn(List<FormatOption<?>> table, OptionSpec option) {
        return table.stream().anyMatch(each -> each.name().equals(option.longestName()));
    }

    private static Predicate<OptionSpec> declaredBy(Class<?> owner) {
        return option -> option.userObject() instanceof Member member && member.getDeclaringClass() == owner;
    }

    private static List<String> rowsOf(String name, Predicate<OptionSpec> wanted) {
        return specOf(name).options().stream()
                .filter(option -> !option.hidden() && wanted.test(option))
                .sorted(Comparator.comparingInt(OptionSpec::order))
                .map(option -> row(usageOf(option), option.description()[0]))
                .toList();
    }

    private static String usageOf(OptionSpec option) {
        String value = option.arity().max() == 0
                ? ""
                : option.arity().min() == 0 ? "[=" + option.paramLabel() + "]" : " " + option.paramLabel();
        return Stream.of(option.names())
                .map(name -> option.negatable() ? name.replaceFirst("^--", "--[no-]") : name)
                .collect(Collectors.joining("`, `", "`", value + "`"));
    }

    private static String link(String words, String heading) {
        return "[" + words + "](#" + heading.toLowerCase(Locale.ROOT).replace(' ', '-') + ")";
    }

    private static String table(String firstColumn, List<String> rows) {
        return "| " + firstColumn + " | Meaning |\n|---|---|\n" + String.join("", rows);
    }

    private static String row(String term, String description) {
        return "| " + term.replace("|", "\\|") + " | " + escape(description) + " |\n";
    }

    /** Options, and what the help has in single quotes, become code. */
    private static String escape(String text) {
        return text.replaceAll("(?<=^| )--?[a-z][-a-z0-9=]*", "`$0`").replaceAll("(?<= )'([^']+)'", "`$1`");
    }
}
