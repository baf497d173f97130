package org.pitland.ui.kit;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javafx.scene.AccessibleRole;
import org.kordamp.ikonli.javafx.FontIcon;

/** A glyph of the icon font. Ikonli's own node is not used, because its inline style makes cells slow to restyle. */
public final class Icon extends javafx.scene.text.Text {
    private static final Map<String, String> GLYPHS = new ConcurrentHashMap<>();

    private String tone = "";

    Icon() {
        getStyleClass().add("icon");
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
    }

    /** {@code code} is Ikonli's, and {@code newTone} a style class. */
    void set(String code, String newTone) {
        setText(GLYPHS.computeIfAbsent(code, any -> new FontIcon(code).getText()));
        if (!tone.equals(newTone)) {
            getStyleClass().remove(tone);
            getStyleClass().add(newTone);
            tone = newTone;
        }
    }
}
