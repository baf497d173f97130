package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.pitland.ops.transfer.OnClash;
import org.pitland.ui.kit.Prompts;

/** Asks what to do about names that are taken. */
final class ClashDialog {
    private static final int NAMED = 5;

    private ClashDialog() {}

    /** Calls {@code then} with the user's choice, or at once if no name is taken. */
    static void resolve(Prompts prompts, List<?> taken, Consumer<OnClash> then) {
        if (taken.isEmpty()) {
            then.accept(OnClash.REFUSE);
            return;
        }
        String names = taken.stream()
                .limit(NAMED)
                .map(path -> printable(path.toString()))
                .collect(Collectors.joining("\n"));
        prompts.ask(
                text("clash.question", taken.size()),
                taken.size() > NAMED ? names + "\n" + text("list.more", taken.size() - NAMED) : names,
                new Prompts.Answer(text("clash.replace"), () -> then.accept(OnClash.REPLACE)),
                new Prompts.Answer(text("clash.keep-both"), () -> then.accept(OnClash.KEEP_BOTH)),
                new Prompts.Answer(text("clash.skip"), () -> then.accept(OnClash.SKIP)));
    }
}
