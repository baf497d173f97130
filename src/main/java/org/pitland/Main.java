package org.pitland;

import java.util.List;
import org.pitland.cli.Cli;
import org.pitland.cli.Terminal;
import org.pitland.host.Exit;
import org.pitland.ui.Pitland;

/** Starts the window, or runs a command. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Exit.install();
        if (Cli.asksForWindow(List.of(args))) {
            Pitland.open(List.of(args));
        } else {
            System.exit(Cli.run(args, Terminal.ofProcess()));
        }
    }
}
