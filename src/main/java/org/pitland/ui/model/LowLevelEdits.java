package org.pitland.ui.model;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.layout.FieldValue;
import org.pitland.ops.edit.RawEdits;
import org.pitland.ui.kit.Prompts;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/** Edits of bytes, fields and bits. These edits ignore the format's rules, so the user must first turn them on. */
public final class LowLevelEdits {
    @FunctionalInterface
    private interface RawEdit {
        void apply(Document document, @Nullable StructureIndex resealing) throws IOException;
    }

    /** Once a block is known to have one of these uses, further indexing finds no other descriptor in the block. */
    private static final Set<BlockUse> FINAL_USES = Set.of(BlockUse.VOLUME, BlockUse.SPACE, BlockUse.DATA);

    private final OpenImage image;
    private final BooleanProperty enabled = new SimpleBooleanProperty();
    private final BooleanProperty resealing = new SimpleBooleanProperty(true);

    LowLevelEdits(OpenImage image) {
        this.image = image;
    }

    public BooleanProperty enabled() {
        return enabled;
    }

    /** Whether checksums and CRCs are recomputed after each edit. */
    public BooleanProperty resealing() {
        return resealing;
    }

    /** Whether low-level editing is on. If it is off, the status bar says how to turn it on. */
    public boolean permits() {
        if (!enabled.get()) {
            image.tell(text("low-level.off"));
        }
        return enabled.get();
    }

    public void overtype(long offset, byte[] bytes) {
        String title = text("low-level.overtyping");
        RawEdit edit = (document, index) -> RawEdits.overtype(document, offset, bytes, index);
        run(title, offset, edit, () -> {}, image.failureOf(title));
    }

    public void flip(SpaceMap.Bit bit) {
        String title = text("low-level.flipping");
        RawEdit edit = (document, index) -> RawEdits.flip(document, bit, index);
        run(title, bit.offset(), edit, () -> {}, image.failureOf(title));
    }

    /** Flips a bit. If low-level editing is off, it first asks whether to turn that on. */
    public void flipAsking(SpaceMap.Bit bit) {
        if (enabled.get()) {
            flip(bit);
            return;
        }
        image.prompts()
                .ask(
                        text("low-level.question"),
                        text("low-level.explanation"),
                        new Prompts.Answer(text("low-level.turn-on"), () -> {
                            enabled.set(true);
                            flip(bit);
                        }));
    }

    /** Gives a field the value that the user has typed. */
    public void setField(
            Structure structure, FieldValue field, String typed, Runnable then, Consumer<Throwable> failed) {
        RawEdit edit = (document, index) -> RawEdits.setField(document, structure, field, typed, index);
        run(
                text("low-level.field", field.name()),
                structure.bytesOf(field).get(0).start(),
                edit,
                then,
                failed);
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

    /** An index with every descriptor that covers a byte, including a descriptor that nothing points to. */
    private static StructureIndex indexFor(DocumentSnapshot snapshot, long offset, Progress progress)
            throws IOException {
        StructureIndex index = snapshot.index();
        Predicate<Structure> isFinal = owner -> FINAL_USES.contains(owner.use());
        while (!index.isComplete() && index.ownerAt(offset).filter(isFinal).isEmpty()) {
            progress.update("", 0, 0);
            index.advance(10 * DocumentSnapshot.INDEX_STEP);
        }
        if (index.ownerAt(offset).map(Structure::use).orElse(BlockUse.RESERVED) != BlockUse.RESERVED) {
            return index;
        }
        Optional<Structure> unreferenced = snapshot.volume().layout().recognise(offset - offset % snapshot.blockSize());
        StructureIndex own = new StructureIndex(unreferenced.stream().toList());
        own.advance(1);
        return own;
    }
}
