package org.pitland.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pitland.document.Version;
import org.pitland.ops.transfer.NameTakenException;
import org.pitland.text.OptionException;
import org.pitland.text.Text;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** Parses a command line, runs the command, and turns its failure into one line and an exit status. */
@Command(
        name = "pitland",
        customSynopsis = {
            "pitland [IMAGE...]    open the editor",
            "       pitland --sample      open the editor on a sample volume",
            "       pitland COMMAND ...   see 'pitland COMMAND --help'"
        },
        description = "%nPitland browses, edits, makes, checks and repairs UDF and ISO 9660 disc images,%nand Commodore"
                + " disks.%n",
        commandListHeading = "%nCommands:%n")
public final class Cli {
    static final int OK = 0;
    static final int FAILURE = 1;
    static final int USAGE = 2;

    private static final String SET = "set";

    /** The one list of the commands, in the order of the help. The launchers get it through {@link InstalledHelp}. */
    private static final Map<String, Supplier<Subcommand>> BY_NAME = new LinkedHashMap<>();

    static {
        BY_NAME.put("info", InfoCommand::new);
        BY_NAME.put("ls", ListCommand::new);
        BY_NAME.put("cat", CatCommand::new);
        BY_NAME.put("extract", ExtractCommand::new);
        BY_NAME.put("add", AddCommand::new);
        BY_NAME.put("mkdir", MakeFolderCommand::new);
        BY_NAME.put("rm", RemoveCommand::new);
        BY_NAME.put("mv", MoveCommand::new);
        BY_NAME.put("ln", LinkCommand::new);
        BY_NAME.put("attr", AttributesCommand::new);
        BY_NAME.put("inspect", InspectCommand::new);
        BY_NAME.put("bitmap", BitmapCommand::new);
        BY_NAME.put("format", FormatCommand::new);
        BY_NAME.put("create", CreateCommand::new);
        BY_NAME.put("label", LabelCommand::new);
        BY_NAME.put("protect", ProtectCommand::new);
        BY_NAME.put("close", CloseCommand::new);
        BY_NAME.put("wipe", WipeCommand::new);
        BY_NAME.put("resize", ResizeCommand::new);
        BY_NAME.put("convert", ConvertCommand::new);
        BY_NAME.put("boot", BootCommand::new);
        BY_NAME.put("diff", DiffCommand::new);
        BY_NAME.put("checksum", ChecksumCommand::new);
        BY_NAME.put("check", CheckCommand::new);
        BY_NAME.put("recover", RecoverCommand::new);
        BY_NAME.put("set create", SetCreateCommand::new);
        BY_NAME.put("set info", SetInfoCommand::new);
        BY_NAME.put("set grow", SetGrowCommand::new);
    }

    static final List<String> COMMANDS = List.copyOf(BY_NAME.keySet());

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Cli() {}

    static Subcommand command(String name) {
        return requireNonNull(BY_NAME.get(name)).get();
    }

    /** Whether the arguments are none, {@code --sample}, or images rather than a command. */
    public static boolean asksForWindow(List<String> args) {
        if (args.isEmpty() || args.get(0).equals("--sample")) {
            return true;
        }
        return !COMMANDS.contains(args.get(0)) && !args.get(0).equals(SET) && new File(args.get(0)).exists();
    }

    public static int run(String[] args, Terminal terminal) {
        List<String> words = new ArrayList<>(List.of(args));
        // People commonly type "help" and "--verbose" before the command, so both are moved behind it.
        String leading =
                words.size() > 1 && (words.get(0).equals("help") || words.get(0).equals("--verbose"))
                        ? words.remove(0)
                        : "";
        if (words.size() > 1 && words.get(0).equals(SET) && COMMANDS.contains(SET + " " + words.get(1))) {
            words.set(0, SET + " " + words.remove(1));
        }
        if (!leading.isEmpty()) {
            words.add(1, leading.equals("help") ? "--help" : leading);
        }
        String name = words.isEmpty() ? "" : words.get(0);
        // Only the command that is run is modelled, which saves most of the start-up time.
        Subcommand command = COMMANDS.contains(name) ? command(name) : null;
        try {
            try {
                return command == null
                        ? explain(words, terminal)
                        : run(command, name, words.subList(1, words.size()), terminal);
            } finally {
                terminal.out().flush();
            }
        } catch (InvalidPathException e) {
            terminal.error(e.getInput() + ": this system allows no such path: " + e.getReason());
            return command == null ? FAILURE : command.failureStatus();
        } catch (ParameterException | OptionException e) {
            terminal.error(wordsFor(e) + " (see 'pitland " + (command == null ? "" : name + " ") + "--help')");
            return command == null ? USAGE : command.usageStatus();
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
            report(e, command != null && command.verbose, terminal);
            return command == null ? FAILURE : command.failureStatus();
        }
    }

    private static int run(Subcommand command, String name, List<String> words, Terminal terminal) throws IOException {
        if (FastParser.parse(command, words)) {
            return command.run(terminal);
        }
        CommandLine line = parserFor(command).setCommandName("pitland " + name);
        if (line.parseArgs(words.toArray(String[]::new)).isUsageHelpRequested()) {
            return usage(line, terminal);
        }
        if (command.verbose) {
            System.setProperty("org.slf4j.simpleLogger.log.org.pitland", "trace");
            System.setProperty("org.slf4j.simpleLogger.showThreadName", "false");
        }
        return command.run(terminal);
    }

    static CommandLine parserFor(Subcommand command) {
        return new CommandLine(command)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(100);
    }

    private static int explain(List<String> words, Terminal terminal) throws IOException {
        String first = words.isEmpty() ? "--help" : words.get(0);
        if (first.equals("--version") || first.equals("-V")) {
            terminal.line("pitland " + Version.current());
            return OK;
        }
        boolean asksForHelp = words.stream().anyMatch(List.of("--help", "-h")::contains);
        if (first.equals(SET) && !asksForHelp) {
            terminal.error("'set' must be followed by create, info or grow (see 'pitland --help')");
            return USAGE;
        }
        if (!List.of("--help", "-h", "help", SET).contains(first)) {
            boolean path = first.contains(".") || first.contains("/");
            terminal.error(
                    path
                            ? first + ": no such file"
                            : "'" + first + "' is neither a command nor a file (see 'pitland --help')");
            return path ? FAILURE : USAGE;
        }
        CommandLine line = new CommandLine(new Cli()).setUsageHelpWidth(100);
        COMMANDS.forEach(name -> line.addSubcommand(name, command(name)));
        return usage(line, terminal);
    }

    private static int usage(CommandLine line, Terminal terminal) throws IOException {
        terminal.out().write(line.getUsageMessage(CommandLine.Help.Ansi.OFF).getBytes(UTF_8));
        return OK;
    }

    /** picocli describes a wrong value in Java's terms, such as "not an int", so those messages are worded here. */
    private static String wordsFor(RuntimeException misuse) {
        if (misuse instanceof ParameterException wrong && wrong.getArgSpec() != null && wrong.getValue() != null) {
            ArgSpec argument = wrong.getArgSpec();
            String name = argument instanceof OptionSpec option ? option.longestName() + ": " : "";
            Class<?> type = argument.type();
            if (type.isEnum()) {
                String choices =
                        Stream.of(type.getEnumConstants()).map(Object::toString).collect(Collectors.joining(", "));
                return name + "'" + wrong.getValue() + "' is not one of " + choices.toLowerCase(Locale.ROOT);
            }
            if (List.of(int.class, Integer.class, Long.class).contains(type)) {
                String problem = wrong.getValue().matches("[-+]?\\d+") ? "is out of range" : "is not a whole number";
                return (name.isEmpty() ? argument.paramLabel() + ": " : name) + "'" + wrong.getValue() + "' " + problem;
            }
        }
        return String.valueOf(misuse.getMessage());
    }

    private static void report(Throwable failure, boolean verbose, Terminal terminal) {
        if (failure instanceof OutOfMemoryError) {
            terminal.error("out of memory; allow more with PITLAND_OPTS=-Xmx4g");
        } else if (failure instanceof NameTakenException) {
            terminal.error(Text.of(failure) + "; use --replace to replace it");
        } else if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            // A program that has read enough closes the pipe, as head(1) does. That is not worth a message.
            if (!"Broken pipe".equals(failure.getMessage())) {
                terminal.error(Text.of(failure));
            }
        } else {
            terminal.error("internal error: " + failure + (verbose ? "" : "; --verbose shows where"));
        }
        if (verbose) {
            failure.printStackTrace(terminal.err());
        }
    }
}
