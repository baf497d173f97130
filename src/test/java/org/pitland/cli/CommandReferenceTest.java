package org.pitland.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class CommandReferenceTest {
    private static final Path PAGE = Path.of("docs/commands.md");
    private static final Pattern PART = Pattern.compile("(?s)(<!-- generated: (.+?) -->\n).*?(<!-- end -->)");

    @Test
    void thePageAgreesWithTheDeclarations() throws IOException {
        String page = Files.readString(PAGE).replace("\r", "");
        Map<String, String> parts = CommandReference.parts();
        assertThat(PART.matcher(page).results().map(part -> part.group(2)))
                .as("the places that the page marks for generated parts")
                .containsExactlyInAnyOrderElementsOf(parts.keySet());

        String current = PART.matcher(page)
                .replaceAll(part ->
                        Matcher.quoteReplacement(part.group(1) + parts.get(part.group(2)) + "\n" + part.group(3)));
        if (Boolean.getBoolean("pitland.regenerate")) {
            Files.writeString(PAGE, current);
        }

        assertThat(Files.readString(PAGE))
                .as("regenerate it with: mvn -Dquick test -Dtest=CommandReferenceTest -Dpitland.regenerate=true")
                .isEqualToNormalizingNewlines(current);
    }
}
