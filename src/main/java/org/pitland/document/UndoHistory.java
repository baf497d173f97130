package org.pitland.document;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.pitland.overlay.Overlay;
import org.pitland.text.Text;
import org.pitland.volume.edit.ChangeLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The edits of an overlay that can be undone and redone. */
final class UndoHistory {
    /** The logger has a class of its own, so that a command which only reads never starts the logging. */
    private static final class Trace {
        static final Logger LOG = LoggerFactory.getLogger(UndoHistory.class);
    }

    /** Writes to the overlay. */
    @FunctionalInterface
    interface Work {
        void run() throws IOException;
    }

    record Step(String description, Overlay.Layer layer, EditKind kind, ChangeLog log) {}

    private final Overlay overlay;
    private final Overlay origin;
    private final Deque<Step> done = new ArrayDeque<>();
    private final Deque<Step> undone = new ArrayDeque<>();

    /** Starts from what the overlay holds now. */
    UndoHistory(Overlay overlay) {
        this.overlay = overlay;
        overlay.seal();
        origin = overlay.snapshot();
    }

    /** The state that undo goes back to. */
    Overlay origin() {
        return origin;
    }

    /** Makes one step of the work. If the work fails or writes nothing, no step is made. */
    void record(String description, EditKind kind, ChangeLog log, Work work) throws IOException {
        Trace.LOG.debug("edit: {}", Text.printable(description));
        try {
            work.run();
        } catch (IOException | RuntimeException | Error e) {
            overlay.takeOff(overlay.seal());
            throw e;
        }
        Overlay.Layer layer = overlay.seal();
        if (!layer.isEmpty()) {
            done.addLast(new Step(description, layer, kind, log));
            undone.clear();
        }
    }

    /** Oldest first. */
    List<Step> steps() {
        return List.copyOf(done);
    }

    Optional<String> nextUndo() {
        return Optional.ofNullable(done.peekLast()).map(Step::description);
    }

    Optional<String> nextRedo() {
        return Optional.ofNullable(undone.peekLast()).map(Step::description);
    }

    void undo() {
        if (!done.isEmpty()) {
            undone.addLast(done.removeLast());
            overlay.takeOff(undone.getLast().layer);
        }
    }

    void redo() {
        if (!undone.isEmpty()) {
            done.addLast(undone.removeLast());
            overlay.putBack(done.getLast().layer);
        }
    }

    boolean hasLowLevelStep() {
        return done.stream().anyMatch(step -> step.kind.isLowLevel());
    }

    boolean hasStepOf(EditKind kind) {
        return done.stream().anyMatch(step -> step.kind == kind);
    }

    /** The logs of all steps as one. */
    ChangeLog log() {
        if (done.size() == 1) {
            return done.element().log;
        }
        ChangeLog all = new ChangeLog();
        done.forEach(step -> step.log.changes().forEach(all::add));
        return all;
    }

    /** Takes back the last steps until so many are left, without offering them for redo. */
    void dropDownTo(int steps) {
        while (done.size() > steps) {
            overlay.takeOff(done.removeLast().layer);
        }
    }
}
