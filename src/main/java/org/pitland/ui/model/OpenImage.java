package org.pitland.ui.model;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.application.Platform;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.collections.FXCollections;
import javafx.collections.ObservableSet;
import org.pitland.document.Document;
import org.pitland.host.ImageChangedException;
import org.pitland.io.CancelledException;
import org.pitland.io.Progress;
import org.pitland.text.Text;
import org.pitland.ui.kit.Choosers;
import org.pitland.ui.kit.Prompts;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Addressing;

/**
 * The document of one tab. Views hand in jobs, which the image's own worker thread runs one at a time, so the document
 * needs no lock. All methods are for the JavaFX thread, and so are the callbacks.
 */
public final class OpenImage {
    /** Reads something quickly. */
    @FunctionalInterface
    public interface Read<T> {
        T from(DocumentSnapshot snapshot) throws IOException;
    }

    /** Long work that gives a result. */
    @FunctionalInterface
    public interface Job<T> {
        T run(DocumentSnapshot snapshot, Progress progress) throws IOException;
    }

    /** Work that changes the document. */
    @FunctionalInterface
    public interface ChangeJob {
        void apply(Document document, Progress progress) throws IOException;
    }

    /** The state after a change. The state counts even after a failure, since some of the edits may have been made. */
    private record ChangeResult(ImageState state, Optional<Exception> failure) {}

    /** The last thing that happened to the image, in words, and whether Undo would take it back. */
    public record Event(String words, boolean undoable) {}

    private record Opened(DocumentSnapshot snapshot, ImageState state) {}

    private final AppContext app;
    private final Worker worker;
    private final ReadOnlyObjectWrapper<ImageState> state;
    private final ReadOnlyBooleanWrapper indexed = new ReadOnlyBooleanWrapper();
    private final ReadOnlyObjectWrapper<Event> lastEvent = new ReadOnlyObjectWrapper<>(new Event("", false));
    private final ReadOnlyBooleanWrapper outdated = new ReadOnlyBooleanWrapper();
    private final ObservableSet<EntryPath> changedSources = FXCollections.observableSet();
    private final FolderSizes folderSizes;
    private final Query indexing;
    private final Navigator navigator;
    private final LowLevelEdits lowLevel = new LowLevelEdits(this);
    private final Deque<Runnable> waiting = new ArrayDeque<>();
    private int runningChanges;

    /** Only the worker thread reads or writes this field. */
    private DocumentSnapshot snapshot;

    private OpenImage(AppContext app, Worker worker, Opened opened) {
        this.app = app;
        this.worker = worker;
        snapshot = opened.snapshot;
        state = new ReadOnlyObjectWrapper<>(opened.state);
        indexing = new Query(this);
        navigator = new Navigator(this);
        folderSizes = new FolderSizes(this);
        worker.runningTasks().addListener((property, was, count) -> {
            if (count.intValue() == 0 && !waiting.isEmpty()) {
                Platform.runLater(waiting.remove());
            }
        });
    }

    /** Opens a document on a new worker thread, which then serves that document until it is closed. */
    public static void open(
            AppContext app,
            String title,
            Worker.LongTask<Document> source,
            Consumer<OpenImage> opened,
            Consumer<Throwable> failed) {
        Worker worker = new Worker(app);
        worker.perform(
                title,
                progress -> {
                    Document document = source.run(progress);
                    try {
                        DocumentSnapshot first = new DocumentSnapshot(document, null);
                        return new Opened(first, ImageState.of(first));
                    } catch (RuntimeException e) {
                        document.close();
                        throw e;
                    }
                },
                first -> opened.accept(new OpenImage(app, worker, first)),
                failed);
    }

    public AppContext app() {
        return app;
    }

    public Prompts prompts() {
        return app.prompts();
    }

    public Choosers choosers() {
        return app.choosers();
    }

    /** Shows a line in the status bar for as long as the pointer is on something. Empty text ends that. */
    public void hint(String line) {
        app.hint().set(line);
    }

    /** Says in the status bar what has just happened. */
    public void tell(String words) {
        hint("");
        lastEvent.set(new Event(words, false));
    }

    /** As {@link #tell}, for the edit that has just been made. */
    public void tellOfEdit(String words) {
        lastEvent.set(new Event(words, lastEvent.get().undoable()));
    }

    public ReadOnlyObjectProperty<Event> lastEvent() {
        return lastEvent.getReadOnlyProperty();
    }

    /** Whether another program has changed the image's file, so that it must be opened again. */
    public ReadOnlyBooleanProperty outdated() {
        return outdated.getReadOnlyProperty();
    }

    /** Finds out whether the image is {@link #outdated}, and then runs an action. */
    public void lookForOutsideChange(Runnable then) {
        worker.submit(
                () -> {
                    snapshot.document().verifyUnchanged();
                    return true;
                },
                unchanged -> then.run(),
                cause -> {
                    outdated.set(cause instanceof ImageChangedException);
                    then.run();
                });
    }

    /** The added files whose sources had changed when a save was last tried. */
    public ObservableSet<EntryPath> changedSources() {
        return changedSources;
    }

    public FolderSizes folderSizes() {
        return folderSizes;
    }

    public Selection selection() {
        return navigator.selection();
    }

    public Addressing addressing() {
        return state().addressing();
    }

    public Navigator navigator() {
        return navigator;
    }

    public LowLevelEdits lowLevel() {
        return lowLevel;
    }

    /** The present snapshot. Only a job on the worker thread may call this method. */
    DocumentSnapshot snapshot() {
        return snapshot;
    }

    public ImageState state() {
        return state.get();
    }

    public ReadOnlyObjectProperty<ImageState> stateProperty() {
        return state.getReadOnlyProperty();
    }

    public BooleanBinding when(Predicate<ImageState> condition) {
        return Bindings.createBooleanBinding(() -> condition.test(state.get()), state);
    }

    public BooleanBinding editable() {
        return when(now -> now.readOnlyReason().isEmpty()).and(outdated.not());
    }

    /** Whether a long task is running, which may yet change the document. */
    public BooleanBinding busy() {
        return worker.runningTasks().greaterThan(0);
    }

    /** Runs an action when the running tasks, and the tasks that those start, are done. */
    public void afterWork(Runnable action) {
        if (worker.runningTasks().get() == 0) {
            action.run();
        } else {
            waiting.add(action);
        }
    }

    /** Whether closing now would lose something. */
    public boolean hasUnsavedWork() {
        return state().isModified() || runningChanges > 0;
    }

    /** Whether every block's owner is known. */
    public ReadOnlyBooleanProperty indexed() {
        return indexed.getReadOnlyProperty();
    }

    /** Runs an action after each edit, undo, redo and save, when everything that was read before is stale. */
    public void onChange(Runnable reread) {
        state.addListener((property, was, now) -> reread.run());
    }

    public void onIndexed(Runnable reread) {
        indexed.addListener((property, was, complete) -> {
            if (complete) {
                reread.run();
            }
        });
    }

    public <T> void read(Read<T> read, Consumer<T> then, Consumer<Throwable> failed) {
        worker.submit(() -> read.from(snapshot), then, failed);
    }

    /** Runs long work that leaves the document as it is. A failure is shown under the work's title. */
    public <T> void perform(String title, Job<T> job, Consumer<T> then) {
        perform(title, job, then, failureOf(title));
    }

    public <T> void perform(String title, Job<T> job, Consumer<T> then, Consumer<Throwable> failed) {
        worker.perform(title, progress -> job.run(snapshot, progress), then, failed);
    }

    public void change(String title, ChangeJob change) {
        change(title, change, () -> {});
    }

    public void change(String title, ChangeJob change, Runnable then) {
        change(title, change, then, failureOf(title));
    }

    /** Changes the document, and has every view read it again. */
    public void change(String title, ChangeJob change, Runnable then, Consumer<Throwable> failed) {
        runningChanges++;
        worker.perform(
                title,
                progress -> apply(change, progress),
                outcome -> {
                    runningChanges--;
                    List<String> edits = outcome.state.edits();
                    if (edits.size() > state().edits().size()) {
                        hint("");
                        lastEvent.set(new Event(
                                text("history.done", Text.printable(edits.get(edits.size() - 1))), true));
                    }
                    if (outcome.failure
                            .filter(ImageChangedException.class::isInstance)
                            .isPresent()) {
                        outdated.set(true);
                    }
                    if (outcome.state.revision() != state().revision()) {
                        index();
                        state.set(outcome.state);
                        navigator.refresh();
                    }
                    outcome.failure.ifPresentOrElse(failed, then);
                },
                cause -> {
                    runningChanges--;
                    failed.accept(cause);
                });
    }

    private ChangeResult apply(ChangeJob change, Progress progress) {
        Optional<Exception> failure = Optional.empty();
        try {
            snapshot.document().verifyUnchanged();
            change.apply(snapshot.document(), progress);
        } catch (IOException | RuntimeException e) {
            failure = Optional.of(e);
        }
        if (failure.isEmpty() || snapshot.isStale()) {
            snapshot = new DocumentSnapshot(snapshot.document(), snapshot);
        }
        return new ChangeResult(ImageState.of(snapshot), failure);
    }

    public Consumer<Throwable> failureOf(String title) {
        return cause -> {
            tell(text(cause instanceof CancelledException ? "failure.cancelled" : "failure.of", title));
            app.prompts().failure(text("failure.of", title), cause);
        };
    }

    /** Starts to find every block's owner. The work takes time in proportion to the number of files. */
    public void index() {
        indexed.set(false);
        indexing.askInSteps(
                (current, progress) -> {
                    current.index().step(DocumentSnapshot.INDEX_STEP);
                    return current.index().isComplete() ? Optional.of(true) : Optional.<Boolean>empty();
                },
                complete -> {
                    indexed.set(true);
                    navigator.refreshOwner();
                });
    }

    Worker worker() {
        return worker;
    }

    /** Cancels the running tasks and closes the document, without saving. */
    public void close() {
        worker.close(() -> snapshot.document().close());
    }
}
