package org.pitland.ui.browser;

import static org.pitland.ui.kit.Messages.text;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.control.ComboBox;
import javafx.scene.layout.HBox;
import org.pitland.text.CodePages;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.OpenImage;

/** The choice of the code page in which names are read. It shows only for trees that do not record theirs. */
final class CharsetChoice extends HBox {
    private static final String AS_RECORDED = "";

    private final ComboBox<String> choice = Controls.choice(
            "charset-choice",
            text("tree.charset"),
            Stream.concat(Stream.of(AS_RECORDED), CodePages.COMMON.stream()).toList(),
            name -> name.equals(AS_RECORDED) ? text("tree.charset-usual") : text("tree.charset-named", name));

    CharsetChoice(OpenImage image) {
        getStyleClass().addAll("row", "bar");
        choice.setMaxWidth(Double.MAX_VALUE);
        choice.setMinWidth(0);
        Controls.shownWhen(this, image.when(state -> state.summary().namesNeedCodePage()));
        Controls.addWhen(this, Controls.growing(choice), visibleProperty());
        choice.valueProperty().addListener((property, was, now) -> {
            Optional<Charset> charset = Optional.ofNullable(now)
                    .filter(name -> !name.equals(AS_RECORDED))
                    .map(CodePages::parse);
            image.change(
                    text("work.switching"),
                    (document, progress) -> document.choose(document.choice().withCharset(charset)));
        });
    }
}
