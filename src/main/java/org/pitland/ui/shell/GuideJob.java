package org.pitland.ui.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.scene.text.Text;
import javafx.scene.text.TextFlow;
import org.jspecify.annotations.Nullable;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;

/**
 * One job of docs/guide.md, which the build copies into the jar. Only the Markdown that the guide uses is understood.
 *
 * @param markdown the text below the job's heading
 */
record GuideJob(String title, String markdown) {
    /** A block of code, or else a heading, a list item or a paragraph, each up to the next blank line or item. */
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```\\w*\\n"
            + "(?<code>.*?)\\n"
            + "```|^(?<mark>### |- |\\d\\. )?(?<words>\\S.*?)(?=\\n"
            + "\\n"
            + "|\\n"
            + "- |\\n"
            + "\\d\\. |\\s*\\z)");

    /** Code, emphasis, a link, or else plain words. */
    private static final Pattern SPAN =
            Pattern.compile("`(?<code>[^`]+)`|\\*+(?<bold>[^*]+)\\*+|\\[(?<link>[^]]+)]\\([^)]*\\)|[^`*\\[]+|.");

    /** The jobs in the guide's order; none if the classes were built without the guide. */
    static List<GuideJob> all() {
        try (InputStream guide = GuideJob.class.getResourceAsStream("guide.md")) {
            return guide == null ? List.of() : allIn(new String(guide.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<GuideJob> allIn(String guide) {
        return Stream.of(guide.replace("\r", "").split("\n## ", -1))
                .skip(1)
                .map(section -> section.split("\n", 2))
                .map(parts -> new GuideJob(parts[0], parts[1]))
                .toList();
    }

    Node page() {
        VBox page = new VBox(Controls.paragraph(title, "question"));
        page.setId("guide-job");
        for (Matcher block = BLOCK.matcher(markdown); block.find(); ) {
            String code = block.group("code");
            page.getChildren().add(code != null ? listing(code) : prose(block.group("mark"), block.group("words")));
        }
        return page;
    }

    private static Node listing(String code) {
        Label listing = Controls.paragraph(code, "code", "commands");
        listing.setMaxWidth(Double.MAX_VALUE);
        Controls.contextMenu(listing, () -> List.of(Controls.item(Command.COPY.title(), () -> Controls.copy(code))));
        return listing;
    }

    private static Node prose(@Nullable String mark, String words) {
        if (mark == null) {
            return flowOf(words);
        }
        if (mark.startsWith("#")) {
            return Controls.paragraph(words, "heading");
        }
        return new HBox(Controls.label(mark.replace('-', '•'), "list-mark"), Controls.growing(flowOf(words)));
    }

    /** A link is shown as its words alone, since the window holds no other page of the manual. */
    private static TextFlow flowOf(String words) {
        TextFlow flow = new TextFlow();
        for (Matcher span = SPAN.matcher(words.replaceAll("\\s+", " ")); span.find(); ) {
            String style = Stream.of("code", "bold", "link")
                    .filter(hasGroup(span))
                    .findFirst()
                    .orElse(null);
            flow.getChildren()
                    .add(
                            style == null
                                    ? Controls.styled(new Text(span.group()), "span")
                                    : Controls.styled(new Text(span.group(style)), "span", style));
        }
        return flow;
    }

    private static Predicate<String> hasGroup(Matcher span) {
        return name -> span.group(name) != null;
    }
}
