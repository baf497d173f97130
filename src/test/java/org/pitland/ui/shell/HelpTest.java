package org.pitland.ui.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.text.Text;
import org.junit.jupiter.api.Test;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;

class HelpTest extends WindowTest {
    @Test
    void theGuideShowsEveryJobWithAllItsWordsAndNoMarkup() throws IOException {
        List<String> sections =
                List.of(Files.readString(Path.of("docs/guide.md")).split("\n## ", -1));
        menu(Command.GUIDE);
        awaitWords("#guide", "Add files");

        for (int i = 1; i < sections.size(); i++) {
            int topic = i;
            run(() -> node("#guide-topics", ListView.class).getSelectionModel().select(topic));
            String expected = sections.get(i)
                    .replaceAll("(?m)^(```\\w*|###)|]\\([^)]*\\)|\\[(?=[^]]*]\\()|[`*]", "")
                    .replaceAll("(?m)^- ", "•");
            eventually(
                    () -> assertThat(textOf(node("#guide-job", Parent.class))).isEqualToIgnoringWhitespace(expected));
        }
    }

    private static String textOf(Node node) {
        if (node instanceof Label label) {
            return label.getText();
        }
        return node instanceof Parent parent
                ? parent.getChildrenUnmodifiable().stream()
                        .map(HelpTest::textOf)
                        .collect(Collectors.joining())
                : ((Text) node).getText();
    }
}
