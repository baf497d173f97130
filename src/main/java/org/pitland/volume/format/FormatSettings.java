package org.pitland.volume.format;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.pitland.text.OptionException;

/** The values given to format options. It never changes; an option without a value is left to the format. */
public final class FormatSettings {
    public static final FormatSettings NONE = new FormatSettings(Map.of());

    private final Map<String, Object> values;

    private FormatSettings(Map<String, Object> values) {
        this.values = values;
    }

    /** Reads values as they were typed, by the names of the options. Names that are not among the options are ignored. */
    public static FormatSettings parse(List<? extends FormatOption<?>> options, Map<String, String> typed) {
        Map<String, Object> values = new TreeMap<>();
        for (FormatOption<?> option : options) {
            String text = typed.get(option.name());
            if (text != null) {
                values.put(option.name(), OptionException.parse(option.name(), text, option.parser()));
            }
        }
        return new FormatSettings(values);
    }

    public boolean has(FormatOption<?> option) {
        return values.containsKey(option.name());
    }

    // Only an option's own parser and the with methods store values, so each value has its option's type.
    @SuppressWarnings("unchecked")
    public <T> Optional<T> find(FormatOption<T> option) {
        return Optional.ofNullable((T) values.get(option.name()));
    }

    public <T> T get(FormatOption<T> option, T ifAbsent) {
        return find(option).orElse(ifAbsent);
    }

    public boolean is(FormatOption<Boolean> flag) {
        return get(flag, false);
    }

    public <T> FormatSettings with(FormatOption<T> option, T value) {
        Map<String, Object> more = new TreeMap<>(values);
        more.put(option.name(), value);
        return new FormatSettings(more);
    }

    /** These settings with a value for an option, unless it has one already. */
    public <T> FormatSettings withDefault(FormatOption<T> option, T value) {
        return has(option) ? this : with(option, value);
    }

    /** These settings with the value that other settings have for an option, unless it has one already. */
    public <T> FormatSettings inheriting(FormatOption<T> option, FormatSettings other) {
        return other.find(option).map(value -> withDefault(option, value)).orElse(this);
    }
}
