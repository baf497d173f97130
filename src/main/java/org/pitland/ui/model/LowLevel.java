package org.pitland.ui.model;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.control.TextField;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.layout.FieldValue;
import org.pitland.ops.edit.RawEdits;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Form;
import org.pitland.ui.kit.Messages;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/** Edits of bytes, fields and bits. They heed no rule of the format, so they wait behind a switch. */
public final class LowLevel {
    @FunctionalInterface
    private interface RawEdit {
        void apply(Document document, @Nullable StructureIndex resealing) throws IOException;
    }

    private final OpenImage image;
    private final BooleanProperty enabled = new SimpleBooleanProperty();
    private final BooleanProperty resealing = new SimpleBooleanProperty(true);

    LowLevel(OpenImage image) {
        this.image = image;
    }

    public BooleanProperty enabled() {
        return enabled;
    }

    /** Whether checksums and CRCs follow an edit. */
    public BooleanProperty resealing() {
        return resealing;
    }

    /** Whether the switch is on. If not, the status bar says where it is. */
    public boolean permits() {
        if (!enabled.get()) {
            image.app().hint().set(text("low-level.off"));
        }
        return enabled.get();
    }

    public void overtype(long offset, byte[] bytes) {
        String title = text("low-level.overtyping");
        run(
                title,
                offset,
                (document, index) -> RawEdits.overtype(document, offset, bytes, index),
                () -> {},
                image.failureOf(title));
    }

    public void flip(SpaceMap.Bit bit) {
        String title = text("low-level.flipping");
        run(
                title,
                bit.offset(),
                (document, index) -> RawEdits.flip(document, bit, index),
                () -> {},
                image.failureOf(title));
    }

    /** Asks for a field's new value, in the form that suits its type. */
    public void edit(Structure structure, FieldValue field) {
        String title = text("low-level.field", field.name());
        image.read(
                reading -> field.editor().get(),
                editor -> {
                    Form form = new Form();
                    TextField value = form.field("field-value", text("field.value"), editor.text());
                    form.line("", Controls.paragraph(Messages.of("low-level", editor.kind()), "muted"));
                    image.app()
                            .prompts()
                            .form(title, form, text("dialog.apply"))
                            .show(dialog -> {
                                String typed = value.getText();
                                run(
                                        title,
                                        structure.bytesOf(field).get(0).start(),
                                        (document, index) ->
                                                RawEdits.setField(document, structure, field, typed, index),
                                        dialog::close,
                                        dialog::refuse);
                            });
                },
                image.failureOf(title));
    }

    private void run(String title, long offset, RawEdit edit, Runnable then, Consumer<Throwable> failed) {
        boolean reseals = resealing.get();
        image.change(
                title,
                (document, progress) ->
                        edit.apply(document, reseals ? indexFor(image.snapshot(), offset, progress) : null),
                then,
                failed);
    }

    /** An index that knows every descriptor around a byte, even one that nothing points to. */
    private static StructureIndex indexFor(DocumentSnapshot reading, long offset, Progress progress)
            throws IOException {
        StructureIndex index = reading.index();
        while (!index.isComplete()
                && index.ownerAt(offset)
                        .filter(owner -> owner.use() == BlockUse.VOLUME
                                || owner.use() == BlockUse.SPACE
                                || owner.use() == BlockUse.DATA)
                        .isEmpty()) {
            progress.update("", 0, 0);
            index.advance(10 * DocumentSnapshot.INDEX_STEP);
        }
        if (index.ownerAt(offset)
                .filter(owner -> owner.use() != BlockUse.RESERVED)
                .isPresent()) {
            return index;
        }
        StructureIndex stray =
                new StructureIndex(reading.volume().layout().recognise(offset - offset % reading.blockSize()).stream()
                        .toList());
        stray.advance(1);
        return stray;
    }
}
