package org.pitland.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The shell's completion script, made from the commands' own declarations. */
final class Completion {
    private Completion() {}

    static String script() {
        CommandSpec top = CommandSpec.create();
        Stream.of("--help", "--version", "--sample")
                .forEach(name -> top.addOption(OptionSpec.builder(name).build()));
        CommandLine root = new CommandLine(top);
        for (String name : Cli.COMMANDS) {
            // To a shell, the first of two words is a command of its own.
            String[] words = name.split(" ", -1);
            if (words.length > 1 && !root.getSubcommands().containsKey(words[0])) {
                root.addSubcommand(words[0], CommandSpec.create());
            }
            CommandLine parent =
                    words.length > 1 ? requireNonNull(root.getSubcommands().get(words[0])) : root;
            parent.addSubcommand(words[words.length - 1], modelOf(name));
        }
        return AutoComplete.bash("pitland", root);
    }

    /** picocli keeps an option's values under its label, so two options labelled TYPE would get the same. */
    private static CommandSpec modelOf(String name) {
        CommandSpec command = CommandSpec.forAnnotatedObject(Cli.command(name));
        for (OptionSpec option : List.copyOf(command.options())) {
            if (option.completionCandidates() != null) {
                String label = option.longestName().replace("-", "");
                command.remove(option);
                List<String> values = new ArrayList<>();
                // An enum's values come in capitals, but the manual has them in lower case.
                option.completionCandidates()
                        .forEach(value -> values.add(option.type().isEnum() ? value.toLowerCase(Locale.ROOT) : value));
                command.addOption(option.toBuilder()
                        .paramLabel(label)
                        .completionCandidates(values)
                        .build());
            }
        }
        return command;
    }
}
