package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.scene.control.CheckBox;
import javafx.scene.layout.VBox;
import org.pitland.ops.transfer.OnClash;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FactGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Prompts;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Asks what to do about names that are taken, one at a time or for all that are left. */
final class ClashDialog<K> {
    /** A name that is taken, with the size and time of what has it and of what is to get it. */
    record Clash<K>(K key, String name, String folder, String existing, String incoming) {}

    private final Prompts prompts;
    private final List<Clash<K>> clashes;
    private final List<OnClash> answers;
    private final Consumer<Function<K, OnClash>> then;
    private final Map<K, OnClash> decided = new HashMap<>();

    private ClashDialog(
            Prompts prompts, List<Clash<K>> clashes, List<OnClash> answers, Consumer<Function<K, OnClash>> then) {
        this.prompts = prompts;
        this.clashes = clashes;
        this.answers = answers;
        this.then = then;
    }

    /** Replacing within an image can be undone, so it is the default there. */
    static void inImage(Prompts prompts, List<Clash<EntryPath>> clashes, Consumer<Function<EntryPath, OnClash>> then) {
        new ClashDialog<>(prompts, clashes, List.of(OnClash.REPLACE, OnClash.KEEP_BOTH, OnClash.SKIP), then).ask(0);
    }

    static void onHost(Prompts prompts, List<Clash<Path>> clashes, Consumer<Function<Path, OnClash>> then) {
        new ClashDialog<>(prompts, clashes, List.of(OnClash.KEEP_BOTH, OnClash.REPLACE, OnClash.SKIP), then).ask(0);
    }

    static String describe(EntryKind kind, long size, Instant modified) {
        return text(
                "clash.version",
                kind == EntryKind.FILE ? Sizes.exact(size) : Messages.of("kind", kind),
                FileRow.timeText(modified));
    }

    private void ask(int index) {
        if (index == clashes.size()) {
            then.accept(key -> decided.getOrDefault(key, OnClash.REFUSE));
            return;
        }
        Clash<K> clash = clashes.get(index);
        FactGrid details = Controls.styled(new FactGrid("clash"), "flush");
        details.fact(text("clash.folder"), printable(clash.folder));
        details.fact(text("clash.existing"), clash.existing);
        details.fact(text("clash.incoming"), clash.incoming);
        CheckBox all = new CheckBox(text("clash.all", clashes.size() - index - 1));
        all.setId("for-all");
        Function<OnClash, Runnable> deciding = answer -> () -> {
            int next = all.isSelected() ? clashes.size() : index + 1;
            clashes.subList(index, next).forEach(each -> decided.put(each.key, answer));
            ask(next);
        };
        prompts.ask(
                text("clash.question", printable(clash.name)),
                index + 1 < clashes.size() ? new VBox(12, details, all) : details,
                answers.stream()
                        .map(answer -> new Prompts.Answer(Messages.of("clash", answer), deciding.apply(answer)))
                        .toArray(Prompts.Answer[]::new));
    }
}
