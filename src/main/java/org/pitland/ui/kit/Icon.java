package org.pitland.ui.kit;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javafx.scene.AccessibleRole;
import javafx.scene.text.Font;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.materialdesign2.MaterialDesignA;
import org.kordamp.ikonli.materialdesign2.MaterialDesignAIkonHandler;

/** A glyph of the icon font. Ikonli's own node is not used, because its inline style makes cells slow to restyle. */
public final class Icon extends javafx.scene.text.Text {
    private static final Map<String, String> GLYPHS = new ConcurrentHashMap<>();

    private static boolean hasFont;

    private String tone = "";

    Icon() {
        loadFont();
        getStyleClass().add("icon");
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
    }

    /** {@code code} is Ikonli's, and {@code newTone} a style class. */
    void set(String code, String newTone) {
        setText(GLYPHS.computeIfAbsent(code, Icon::glyphOf));
        if (!tone.equals(newTone)) {
            getStyleClass().remove(tone);
            getStyleClass().add(newTone);
            tone = newTone;
        }
    }

    /** The pack has an enum of glyphs for each first letter, and only the one that is needed is set up. */
    private static String glyphOf(String code) {
        String table = MaterialDesignA.class.getPackageName() + ".MaterialDesign"
                + Character.toUpperCase(code.charAt("mdi2".length()));
        try {
            for (Ikon glyph : Class.forName(table).asSubclass(Ikon.class).getEnumConstants()) {
                if (glyph.getDescription().equals(code)) {
                    return Character.toString(glyph.getCode());
                }
            }
        } catch (ClassNotFoundException e) {
            throw new IllegalArgumentException("no icon " + code, e);
        }
        throw new IllegalArgumentException("no icon " + code);
    }

    /** Loads the font, which any thread may do ahead of the first icon. */
    public static synchronized void loadFont() {
        if (!hasFont) {
            Font.loadFont(new MaterialDesignAIkonHandler().getFontResource().toExternalForm(), 0);
            hasFont = true;
        }
    }
}
