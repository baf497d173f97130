package org.pitland.ui;

import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javafx.application.Application;
import javafx.application.Platform;
import javafx.stage.Stage;
import org.pitland.host.Clocks;
import org.pitland.text.OptionException;
import org.pitland.text.Text;
import org.pitland.ui.kit.Icon;
import org.pitland.ui.kit.Opener;
import org.pitland.ui.kit.SystemChoosers;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.kit.WindowSettings;
import org.pitland.ui.shell.Shell;

/** The JavaFX application, which opens the window. The class is public because the toolkit instantiates it. */
public final class Pitland extends Application {
    /** Another core loads these while the JavaFX thread reads the theme. */
    @Override
    public void init() {
        Runnable load = () -> {
            Icon.loadFont();
            Theme.applicationIcon();
        };
        new Thread(load, "pitland-icons").start();
    }

    @Override
    public void start(Stage stage) {
        Shell shell = new Shell(
                stage,
                new WindowSettings(WindowSettings.usualFile(System.getenv())),
                new SystemChoosers(stage),
                Opener::inSystem,
                Clocks.from(System.getenv()));
        AtomicReference<String> last = new AtomicReference<>("");
        Thread.currentThread().setUncaughtExceptionHandler((thread, fault) -> {
            System.getLogger("org.pitland").log(System.Logger.Level.ERROR, "unexpected failure", fault);
            // A fault in painting recurs with every frame, so only the first of equal faults gets a dialog.
            if (!fault.toString().equals(last.getAndSet(fault.toString()))) {
                Platform.runLater(() -> shell.prompts().failure(text("failure.unexpected"), fault));
            }
        });

        List<String> arguments = getParameters().getRaw();
        if (arguments.contains("--sample")) {
            shell.openSample();
        }
        shell.openAll(arguments.stream()
                .filter(argument -> !argument.equals("--sample"))
                .map(Path::of)
                .toList());
        // The window is shown last, so that the images are read while the window comes up.
        stage.show();
    }

    /** Opens the images that the arguments name, or the sample, and returns when the window is closed. */
    public static void open(List<String> arguments) {
        try {
            Clocks.from(System.getenv());
        } catch (OptionException invalid) {
            System.err.println("pitland: " + Text.of(invalid));
            System.exit(2);
        }

        Application.launch(Pitland.class, arguments.toArray(String[]::new));
    }
}
