package org.pitland.ui.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.scene.control.SplitPane;
import org.pitland.text.Text;

/** What the window remembers between runs. A value that is missing or invalid is replaced by its default. */
public final class WindowSettings {
    private static final long LARGEST_FILE = 1 << 20;

    private final Path file;
    private final Properties values = new Properties();

    public WindowSettings(Path file) {
        this.file = file;
        try {
            if (Files.isRegularFile(file) && Files.size(file) <= LARGEST_FILE) {
                values.load(new StringReader(Files.readString(file)));
            }
        } catch (IOException | IllegalArgumentException invalid) {
            values.clear();
        }
    }

    /** Where the platform keeps a user's settings. */
    public static Path usualFile(Map<String, String> environment) {
        Path home = Path.of(System.getProperty("user.home"));
        Path usual = home.resolve(
                System.getProperty("os.name", "").startsWith("Mac") ? "Library/Application Support" : ".config");
        return Stream.of("XDG_CONFIG_HOME", "APPDATA")
                .map(name -> environment.getOrDefault(name, ""))
                .filter(folder -> !folder.isEmpty())
                .map(Path::of)
                .findFirst()
                .orElse(usual)
                .resolve("pitland/window.properties");
    }

    public double number(String key, double least, double most, double otherwise) {
        try {
            double value = Double.parseDouble(values.getProperty(key, ""));
            return value >= least && value <= most ? value : otherwise;
        } catch (NumberFormatException invalid) {
            return otherwise;
        }
    }

    public boolean flag(String key, boolean otherwise) {
        String value = values.getProperty(key, "");
        return value.matches("true|false") ? Boolean.parseBoolean(value) : otherwise;
    }

    public void put(String key, Object value) {
        values.setProperty(key, value.toString());
    }

    /** Gives a property its remembered value, and remembers its changes. */
    public void remember(String key, BooleanProperty property, boolean otherwise) {
        property.set(flag(key, otherwise));
        property.addListener((any, was, now) -> put(key, now));
    }

    public void remember(String key, SplitPane split, double otherwise) {
        split.setDividerPositions(number(key, 0.05, 0.95, otherwise));
        split.getDividers().get(0).positionProperty().addListener((any, was, now) -> put(key, now));
    }

    public List<String> list(String key) {
        return values.getProperty(key, "").lines().toList();
    }

    public void putList(String key, List<String> lines) {
        if (lines.isEmpty()) {
            values.remove(key);
        } else {
            put(key, String.join("\n", lines));
        }
    }

    /** Replaces the file in one step, so that two windows that save at once cannot damage the file. */
    public synchronized void save() {
        try {
            Path temporary = Files.createTempFile(
                    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent())), "window", ".tmp");
            StringWriter lines = new StringWriter();
            values.store(lines, null);
            Files.write(temporary, lines.toString().getBytes(UTF_8));
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            System.err.println(text("settings.unsaved", Text.of(e)));
        }
    }
}
