package org.pitland;

import java.util.List;
import org.pitland.cli.Cli;
import org.pitland.cli.Terminal;
import org.pitland.host.Exit;
import org.pitland.host.WindowsArguments;
import org.pitland.ui.Pitland;

/** Starts the window, or runs a command. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Exit.install();
        List<String> arguments = WindowsArguments.orElse(List.of(args), System.getenv());
        if (Cli.asksForWindow(arguments)) {
            Pitland.open(arguments);
        } else {
            System.exit(Cli.run(arguments.toArray(String[]::new), Terminal.ofProcess()));
        }
    }
}
