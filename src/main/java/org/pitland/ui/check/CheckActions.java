package org.pitland.ui.check;

import static org.pitland.ui.kit.Messages.text;

import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.pitland.io.RefusedException;
import org.pitland.ops.maintain.Check;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;

/** Runs Check and Repair, and keeps the report in step with the image. */
public final class CheckActions {
    private final OpenImage image;
    private final ObjectProperty<FindingsState> report = new SimpleObjectProperty<>(FindingsState.NOTHING);
    private final Query findingsQuery;
    private boolean repairing;

    /** A check can be long, so it is repeated after an edit only while {@code watched} says that the findings show. */
    public CheckActions(OpenImage image, CommandTable commands, ObservableValue<Boolean> watched) {
        this.image = image;
        findingsQuery = new Query(image);
        commands.on(Command.CHECK, () -> {
            image.navigator().showPage(Command.SHOW_FINDINGS);
            check(found -> {});
        });
        commands.on(
                Command.REPAIR, Bindings.createBooleanBinding(() -> report.get().fixable() > 0, report), this::repair);
        image.onChange(() -> {
            boolean again = report.get().checked() && watched.getValue() && !repairing;
            report.set(FindingsState.NOTHING);
            showReadFindings();
            if (again) {
                check(found -> {});
            }
        });
        image.onIndexed(this::showReadFindings);
        showReadFindings();
    }

    public ObservableValue<FindingsState> report() {
        return report;
    }

    private void showReadFindings() {
        findingsQuery.ask(snapshot -> FindingsState.of(snapshot.document().findings(), false), found -> {
            if (!report.get().checked() && !found.equals(report.get())) {
                report.set(found);
            }
        });
    }

    private void check(Consumer<FindingsState> then) {
        image.perform(
                text("work.checking"),
                (snapshot, progress) -> {
                    if (!snapshot.document().holdsVolume()) {
                        throw new RefusedException(text("check.impossible"));
                    }
                    FindingsState found = FindingsState.of(Check.findings(snapshot.document(), progress), true);
                    return Map.entry(found, snapshot.hasNewLosses());
                },
                result -> {
                    Runnable show = () -> {
                        report.set(result.getKey());
                        then.accept(result.getKey());
                    };
                    if (result.getValue()) {
                        // The other views read the image again, to mark what the check has found lost.
                        report.set(FindingsState.NOTHING);
                        image.change(text("work.checking"), (document, progress) -> {}, show);
                    } else {
                        show.run();
                    }
                });
    }

    private void repair() {
        String title = text("work.repairing");
        AtomicBoolean changed = new AtomicBoolean();
        repairing = true;
        image.navigator().showPage(Command.SHOW_FINDINGS);
        image.change(
                title,
                (document, progress) -> changed.set(Check.repair(document, progress)),
                () -> {
                    repairing = false;
                    check(left -> tellOfRepair(changed.get(), left));
                },
                cause -> {
                    repairing = false;
                    image.failureOf(title).accept(cause);
                });
    }

    private void tellOfRepair(boolean changed, FindingsState left) {
        if (changed) {
            image.tellOfEdit(text(left.findings().isEmpty() ? "repair.done" : "repair.partly"));
        } else {
            image.prompts().tell(text("repair.nothing"), text("repair.nothing-why"));
        }
    }
}
