package org.pitland.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.document.Version;
import org.pitland.ops.transfer.NameTakenException;
import org.pitland.text.OptionException;
import org.pitland.text.Text;
import picocli.CommandLine;
import picocli.CommandLine.Command;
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
        description = "%nEdits, inspects and creates UDF disc images.%n",
        commandListHeading = "%nCommands:%n")
public final class Cli {
    static final int OK = 0;
    static final int FAILURE = 1;
    static final int USAGE = 2;

    private static final String SET = "set";

    /** The launcher has the same list, to know when a desktop is needed. */
    static final List<String> COMMANDS = List.of(
            "info",
            "ls",
            "cat",
            "extract",
            "add",
            "mkdir",
            "rm",
            "mv",
            "ln",
            "attr",
            "inspect",
            "bitmap",
            "format",
            "create",
            "label",
            "protect",
            "close",
            "wipe",
            "resize",
            "convert",
            "boot",
            "diff",
            "check",
            "recover",
            "set create",
            "set info",
            "set grow");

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
        return switch (name) {
            case "info" -> new InfoCommand();
            case "ls" -> new ListCommand();
            case "cat" -> new CatCommand();
            case "extract" -> new ExtractCommand();
            case "add" -> new AddCommand();
            case "mkdir" -> new MakeFolderCommand();
            case "rm" -> new RemoveCommand();
            case "mv" -> new MoveCommand();
            case "ln" -> new LinkCommand();
            case "attr" -> new AttributesCommand();
            case "inspect" -> new InspectCommand();
            case "bitmap" -> new BitmapCommand();
            case "format" -> new FormatCommand();
            case "create" -> new CreateCommand();
            case "label" -> new LabelCommand();
            case "protect" -> new ProtectCommand();
            case "close" -> new CloseCommand();
            case "wipe" -> new WipeCommand();
            case "resize" -> new ResizeCommand();
            case "convert" -> new ConvertCommand();
            case "boot" -> new BootCommand();
            case "diff" -> new DiffCommand();
            case "check" -> new CheckCommand();
            case "recover" -> new RecoverCommand();
            case "set create" -> new SetCreateCommand();
            case "set info" -> new SetInfoCommand();
            case "set grow" -> new SetGrowCommand();
            default -> throw new IllegalArgumentException(name);
        };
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
        // Both are commonly typed before the command.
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
        } catch (ParameterException | OptionException e) {
            terminal.error(e.getMessage() + " (see 'pitland " + (command == null ? "" : name + " ") + "--help')");
            return command == null ? USAGE : command.usageStatus();
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
            report(e, command != null && command.verbose, terminal);
            return command == null ? FAILURE : command.failureStatus();
        }
    }

    private static int run(Subcommand command, String name, List<String> words, Terminal terminal) throws IOException {
        if (command.takesPlainly(words)) {
            return command.run(terminal);
        }
        CommandLine line = new CommandLine(command)
                .setCommandName("pitland " + name)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(100);
        if (line.parseArgs(words.toArray(String[]::new)).isUsageHelpRequested()) {
            return usage(line, terminal);
        }
        if (command.verbose) {
            System.setProperty("org.slf4j.simpleLogger.log.org.pitland", "trace");
            System.setProperty("org.slf4j.simpleLogger.showThreadName", "false");
        }
        return command.run(terminal);
    }

    private static int explain(List<String> words, Terminal terminal) throws IOException {
        String first = words.isEmpty() ? "--help" : words.get(0);
        if (first.equals("--version") || first.equals("-V")) {
            terminal.line("pitland " + Version.current());
            return OK;
        }
        boolean asksForHelp = words.stream().anyMatch(List.of("--help", "-h")::contains);
        if (first.equals(SET) && !asksForHelp) {
            terminal.error("'set' goes on with create, info or grow (see 'pitland --help')");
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

    private static void report(Throwable failure, boolean verbose, Terminal terminal) {
        if (failure instanceof OutOfMemoryError) {
            terminal.error("out of memory; allow more with PITLAND_OPTS=-Xmx4g");
        } else if (failure instanceof NameTakenException) {
            terminal.error(Text.of(failure) + "; use --replace to replace it");
        } else if (failure instanceof IOException || failure instanceof UncheckedIOException) {
            // A reader that has seen enough, as head(1) has, is no news.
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
