package org.pitland.ui.kit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Opens a file of the host in the program that the system has for it. */
@FunctionalInterface
public interface Opener {
    /** This may wait for a moment, so it is not for the JavaFX thread. It returns false if there is no such program. */
    boolean open(Path file);

    /** JavaFX's own way does not tell when it has failed. */
    static boolean inSystem(Path file) {
        String system = System.getProperty("os.name", "");
        boolean windows = system.startsWith("Windows");
        try {
            Process starter = new ProcessBuilder(
                            windows ? "explorer.exe" : system.startsWith("Mac") ? "open" : "xdg-open",
                            file.toAbsolutePath().toString())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            // Some starters stay until the program ends, and Explorer's status means nothing.
            return windows || !starter.waitFor(1, TimeUnit.SECONDS) || starter.exitValue() == 0;
        } catch (IOException noStarter) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
