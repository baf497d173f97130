package org.pitland.ui.format;

import static java.util.Objects.requireNonNull;
import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import atlantafx.base.theme.Styles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import javafx.scene.control.TextField;
import org.jspecify.annotations.Nullable;
import org.pitland.text.OptionException;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;

/** The controls for format options, and their values by option name. */
final class OptionForm {
    private record OptionControl(
            FormatOption<?> option, Control control, Supplier<String> value, Consumer<String> setter) {}

    private final Map<String, OptionControl> fields = new HashMap<>();
    private final Runnable changed;

    OptionForm(Runnable changed) {
        this.changed = changed;
    }

    Control add(FormGrid form, FormatOption<?> option) {
        return add(form, option, Optional.of(text("option.automatic")));
    }

    /**
     * Adds a control. {@code blank} is the title of a list's empty choice; without it, the list has no empty choice.
     */
    Control add(FormGrid form, FormatOption<?> option, Optional<String> blank) {
        OptionControl field;
        ObservableValue<?> value;
        if (option.choices().isEmpty() && option.kind() != FormatOption.Kind.FLAG) {
            TextField typed = form.field(idOf(option), titleOf(option), "");
            field = new OptionControl(option, typed, typed::getText, typed::setText);
            value = typed.textProperty();
        } else if (option.kind() == FormatOption.Kind.FLAG) {
            CheckBox tick = form.tick(idOf(option), titleOf(option), false);
            field = new OptionControl(
                    option, tick, () -> tick.isSelected() ? "yes" : "", words -> tick.setSelected(!words.isEmpty()));
            value = tick.selectedProperty();
        } else {
            List<String> choices = Stream.concat(blank.map(any -> "").stream(), option.choices().stream())
                    .toList();
            Function<String, String> titles =
                    words -> words.isEmpty() ? blank.orElse("") : Messages.textOr("choice." + words, words);
            ComboBox<String> choice = Controls.choice(idOf(option), titleOf(option), choices, titles);
            form.line(titleOf(option), choice);
            field = new OptionControl(option, choice, choice::getValue, choice::setValue);
            value = choice.valueProperty();
        }
        value.addListener((property, was, now) -> changed.run());
        Controls.tip(field.control, text("option.tip", option.name()));
        fields.put(option.name(), field);
        return field.control;
    }

    Map<String, String> values() {
        return fields.values().stream()
                .collect(Collectors.toUnmodifiableMap(field -> field.option.name(), field -> field.value.get()));
    }

    void set(Map<String, String> values) {
        values.forEach((name, value) -> requireNonNull(fields.get(name)).setter.accept(value));
    }

    /** Marks the control that a refusal is about, and no other, and returns the refusal in the form's own words. */
    String markInvalid(@Nullable Throwable refusal) {
        OptionControl invalid = refusal instanceof OptionException named
                ? fields.get(named.option().equals("BLOCKS") ? "--size" : named.option())
                : null;
        fields.values()
                .forEach(field -> field.control.pseudoClassStateChanged(Styles.STATE_DANGER, field.equals(invalid)));
        if (invalid != null && refusal instanceof OptionException named) {
            return text("option.refused", titleOf(invalid.option), printable(named.problem()));
        }
        return refusal == null ? "" : Messages.sentence(refusal);
    }

    private static String idOf(FormatOption<?> option) {
        return "option-" + option.key();
    }

    private static String titleOf(FormatOption<?> option) {
        return text("option." + option.key());
    }

    /** The settings for what was entered for the options of one table. A blank value leaves the default. */
    static FormatSettings settingsOf(List<FormatOption<?>> table, Map<String, String> entered) {
        Map<String, String> given = new HashMap<>(entered);
        given.values().removeIf(String::isBlank);
        return FormatSettings.parse(table, given);
    }
}
