package org.pitland.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.stream.Collectors;

/** Prints the man page, the completion script or the commands as a shell pattern, for {@code installers/build}. */
final class InstalledHelp {
    private InstalledHelp() {}

    public static void main(String[] args) throws IOException {
        String text = switch (String.join(" ", args)) {
            case "man" -> ManPage.text();
            case "completion" -> Completion.script();
            case "commands" -> commandNames();
            default -> throw new IllegalArgumentException("give man, completion or commands");
        };
        System.out.write(text.getBytes(UTF_8));
        System.out.flush();
    }

    /** The first word of each command, as a shell's {@code case} lists patterns. */
    static String commandNames() {
        return Cli.COMMANDS.stream()
                .map(name -> name.split(" ", -1)[0])
                .distinct()
                .collect(Collectors.joining(" | "));
    }
}
