package org.pitland.ui.kit;

import java.util.LinkedHashMap;
import java.util.Map;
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

    private static final Font PLAIN = Font.font("Monospaced", 12);
    private static final Font BOLD = Font.font("Monospaced", FontWeight.BOLD, 12);

    private final double characterWidth = widthIn(PLAIN);
    private final Map<Line, StringBuilder> lines = new LinkedHashMap<>();

    MonospaceText() {
        setManaged(false);
        setMouseTransparent(true);
    }

    private static double widthIn(Font font) {
        Text probe = new Text("0".repeat(100));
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
            if (used == getChildren().size()) {
                getChildren().add(new Text());
            }
            Text node = (Text) getChildren().get(used++);
            node.setTextOrigin(VPos.CENTER);
            node.setText(line.getValue().toString());
            node.setFont(line.getKey().bold ? BOLD : PLAIN);
            node.setFill(line.getKey().colour);
            node.setY(line.getKey().y);
        }
        getChildren().subList(used, getChildren().size()).forEach(spare -> ((Text) spare).setText(""));
        lines.clear();
    }
}
