package org.pitland.ui.kit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.geometry.VPos;
import javafx.scene.Group;
import javafx.scene.paint.Color;
import javafx.scene.text.Font;
import javafx.scene.text.FontWeight;
import javafx.scene.text.Text;

/**
 * Monospaced text over a canvas, on a grid of characters.
 *
 * <p>A canvas lays out its own text on the render thread, which on Linux races with the layout of controls and fails.
 * Text nodes are laid out on the JavaFX thread. One node holds all the text that a line has in one style.
 */
public final class MonospaceText extends Group {
    private record Line(double y, Color colour, boolean bold) {}

    /** Without the fonts that it expects, the toolkit gives a proportional font for the first of these. */
    private static final List<String> FAMILIES =
            List.of("Monospaced", "Consolas", "Menlo", "DejaVu Sans Mono", "Liberation Mono", "Courier New");

    private static final String FAMILY =
            FAMILIES.stream().filter(MonospaceText::isMonospaced).findFirst().orElse(FAMILIES.get(0));

    private final Font plain;
    private final Font bold;
    private final boolean monospaced;
    private final double characterWidth;
    private final Map<Line, StringBuilder> lines = new LinkedHashMap<>();

    MonospaceText() {
        this(FAMILY);
    }

    MonospaceText(String family) {
        plain = Font.font(family, 12);
        bold = Font.font(family, FontWeight.BOLD, 12);
        monospaced = isMonospaced(family);
        characterWidth = widthOf("0", plain);
        setManaged(false);
        setMouseTransparent(true);
    }

    private static boolean isMonospaced(String family) {
        List<Font> fonts = List.of(Font.font(family, 12), Font.font(family, FontWeight.BOLD, 12));
        double digit = widthOf("0", fonts.get(0));
        return fonts.stream()
                .allMatch(font -> Stream.of("i", "W", "·")
                        .allMatch(character -> Math.abs(widthOf(character, font) - digit) < 0.01));
    }

    private static double widthOf(String character, Font font) {
        Text probe = new Text(character.repeat(100));
        probe.setFont(font);
        return probe.getLayoutBounds().getWidth() / 100;
    }

    /** A byte as the column of text shows it. */
    public static String characterFor(int value) {
        return value < ' ' || value > '~' ? "·" : Character.toString(value);
    }

    /** The width of a character. */
    public double characterWidth() {
        return characterWidth;
    }

    /** Writes from the column nearest to {@code x}, centred on {@code y}. */
    public void write(String words, double x, double y, Color colour, boolean bold) {
        StringBuilder line = lines.computeIfAbsent(new Line(y, colour, bold), any -> new StringBuilder());
        int column = (int) Math.max(0, Math.round(x / characterWidth));
        line.append(" ".repeat(Math.max(0, column - line.length()))).replace(column, column + words.length(), words);
    }

    /** Shows what was written since the last call, and nothing else. */
    void show() {
        int used = 0;
        for (Map.Entry<Line, StringBuilder> line : lines.entrySet()) {
            String words = line.getValue().toString();
            if (monospaced) {
                place(used++, words, 0, line.getKey());
            }
            // A proportional font keeps to the grid only if each character is placed by itself.
            for (int column = 0; !monospaced && column < words.length(); column++) {
                if (words.charAt(column) != ' ') {
                    place(used++, words.substring(column, column + 1), column, line.getKey());
                }
            }
        }
        getChildren().subList(used, getChildren().size()).forEach(spare -> ((Text) spare).setText(""));
        lines.clear();
    }

    private void place(int index, String words, int column, Line line) {
        if (index == getChildren().size()) {
            getChildren().add(new Text());
        }
        Text node = (Text) getChildren().get(index);
        node.setTextOrigin(VPos.CENTER);
        node.setText(words);
        node.setFont(line.bold ? bold : plain);
        node.setFill(line.colour);
        node.setX(column * characterWidth);
        node.setY(line.y);
    }
}
