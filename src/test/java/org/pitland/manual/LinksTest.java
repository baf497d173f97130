package org.pitland.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LinksTest {
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("README.md")),
                            docs.filter(path -> path.toString().endsWith(".md")))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAFileAndAHeading(Path page) throws IOException {
        for (MatchResult link : LINK.matcher(proseOf(page)).results().toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(anchorsOf(target)).as(link.group()).contains(link.group(2));
            }
        }
    }

    /** The guide writes a menu item as Menu › Item, in italics, and a button or field by its name alone. */
    @Test
    void theGuideCallsControlsWhatTheWindowDoes() throws IOException {
        Properties messages = new Properties();
        messages.load(new StringReader(Files.readString(Path.of("resources/org/pitland/ui/messages.properties"))));
        List<String> titles = messages.values().stream()
                .map(title -> title.toString().replaceAll("[_…]", ""))
                .toList();

        List<String> named = Pattern.compile("(?<!\\*)\\*([A-Z][^*]*)\\*")
                .matcher(proseOf(Path.of("docs/guide.md")))
                .results()
                .flatMap(italics ->
                        Stream.of(italics.group(1).replaceAll("\\s+", " ").split(" › ", -1)))
                .toList();

        assertThat(named).isNotEmpty().isSubsetOf(titles);
    }

    private static String proseOf(Path page) throws IOException {
        return Files.readString(page).replaceAll("(?s)```.*?```", "");
    }

    /** Anchors are formed as GitHub forms them. */
    private static List<String> anchorsOf(Path page) throws IOException {
        return HEADING.matcher(proseOf(page))
                .results()
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }
}
