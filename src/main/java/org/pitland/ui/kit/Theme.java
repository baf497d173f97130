package org.pitland.ui.kit;

import static java.util.Objects.requireNonNull;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import java.util.List;
import java.util.stream.Stream;
import javafx.application.Application;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.image.Image;
import javafx.scene.paint.Color;

/** Light or dark, for the controls and for what is drawn on canvases. */
public final class Theme {
    /** The theme is global, because the toolkit has one base stylesheet for all windows. */
    public static final BooleanProperty DARK = new SimpleBooleanProperty();

    private static final List<Color> TINTS = Stream.of(
                    "#3b82f6", "#f59e0b", "#10b981", "#a855f7", "#06b6d4", "#ec4899", "#84cc16")
            .map(Color::web)
            .toList();

    static {
        DARK.addListener((property, was, dark) -> install());
    }

    /** The picture has a class of its own, so that it is decoded once, and only when it is first asked for. */
    private static final class ApplicationIcon {
        static final Image IMAGE = new Image(resource("icon.png"));
    }

    private Theme() {}

    public static void install() {
        Application.setUserAgentStylesheet(
                DARK.get() ? new PrimerDark().getUserAgentStylesheet() : new PrimerLight().getUserAgentStylesheet());
    }

    public static String stylesheet() {
        return resource("pitland.css");
    }

    /** Any thread may ask. */
    public static Image applicationIcon() {
        return ApplicationIcon.IMAGE;
    }

    private static String resource(String name) {
        return requireNonNull(Theme.class.getResource("/org/pitland/ui/" + name))
                .toExternalForm();
    }

    public static Color pick(String light, String dark) {
        return Color.web(DARK.get() ? dark : light);
    }

    public static Color background() {
        return pick("#ffffff", "#0d1117");
    }

    public static Color foreground() {
        return pick("#1f2328", "#e6edf3");
    }

    public static Color muted() {
        return pick("#6e7781", "#8b949e");
    }

    public static Color line() {
        return pick("#d0d7de", "#30363d");
    }

    public static Color accent() {
        return pick("#0969da", "#58a6ff");
    }

    public static Color unsaved() {
        return pick("#bc4c00", "#ffa657");
    }

    /** The colour of a descriptor's n-th field. Neighbours differ. */
    public static Color tint(int field) {
        return TINTS.get(field % TINTS.size());
    }

    /** A field's colour, made faint enough to lie behind text. */
    public static Color tint(int field, boolean strong) {
        Color tint = tint(field);
        return new Color(tint.getRed(), tint.getGreen(), tint.getBlue(), strong ? 0.5 : 0.22);
    }
}
