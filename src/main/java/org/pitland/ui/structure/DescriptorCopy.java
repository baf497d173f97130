package org.pitland.ui.structure;

import static org.pitland.ui.kit.Messages.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import javafx.scene.control.MenuItem;
import org.pitland.text.Text;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureText;

/** Copies the selected descriptor to the clipboard, in the forms that {@code pitland inspect} prints. */
final class DescriptorCopy {
    private final OpenImage image;

    DescriptorCopy(OpenImage image) {
        this.image = image;
    }

    List<MenuItem> items() {
        return List.of(
                Controls.item(text("structure.copy-text"), this::asText),
                Controls.item(text("structure.copy-json"), this::asJson));
    }

    void asText() {
        copy(node -> snapshot -> StructureText.lines(node, snapshot.addressing()).stream()
                .map(Text::printable)
                .collect(Collectors.joining("\n", "", "\n")));
    }

    void asJson() {
        copy(node -> snapshot -> {
            StringWriter out = new StringWriter();
            try (JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
                StructureText.write(json, node, snapshot.addressing());
            }
            return out.toString();
        });
    }

    /** Has the worker turn the selected descriptor, if there is one, into text, and copies the text. */
    private void copy(Function<Structure, OpenImage.Read<String>> format) {
        Optional<Structure> node = image.selection().structure();
        if (node.isPresent()) {
            new Query(image).ask(format.apply(node.get()), copied -> {
                Controls.copy(copied);
                image.tell(text("structure.copied"));
            });
        }
    }
}
