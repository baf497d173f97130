package org.pitland.ui;

import java.util.List;
import javafx.application.Application;
import org.kordamp.ikonli.materialdesign2.MaterialDesignA;
import org.pitland.host.Clocks;
import org.pitland.text.OptionException;
import org.pitland.text.Text;

/** Starts the window. */
public final class Window {
    private Window() {}

    /** Opens the editor on the images that the arguments name, or on the sample, and returns when it is closed. */
    public static void open(List<String> arguments) {
        try {
            Clocks.from(System.getenv());
        } catch (OptionException unfit) {
            System.err.println("pitland: " + Text.of(unfit));
            System.exit(2);
        }
        new Thread(Window::loadGlyphs, "pitland-glyphs").start();
        Application.launch(Pitland.class, arguments.toArray(String[]::new));
    }

    /** The icon pack has an enum of glyphs for each letter, which another core can set up while the toolkit starts. */
    private static void loadGlyphs() {
        try {
            for (char letter = 'A'; letter <= 'Z'; letter++) {
                Class.forName(MaterialDesignA.class.getPackageName() + ".MaterialDesign" + letter);
            }
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
