package org.pitland.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pitland.volume.format.FormatOption;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Adds a table of format options to a command, and gives back what was typed for them. */
final class FormatArguments {
    private final Map<FormatOption<?>, OptionSpec> specs = new LinkedHashMap<>();

    /** The values that {@link FastParser} has found in picocli's place. */
    final Map<FormatOption<?>, Object> given = new LinkedHashMap<>();

    /** The options stand in the help in the table's order, from {@code firstOrder} on. */
    void declare(List<? extends FormatOption<?>> table, int firstOrder, CommandSpec command) {
        for (FormatOption<?> option : table) {
            OptionSpec.Builder builder = OptionSpec.builder(option.flags().toArray(String[]::new))
                    .order(firstOrder + specs.size())
                    .description(option.help());
            switch (option.kind()) {
                case FLAG, NEGATABLE_FLAG ->
                    builder.type(Boolean.class).negatable(option.kind() == FormatOption.Kind.NEGATABLE_FLAG);
                case OPTIONAL_COUNT ->
                    builder.type(String.class)
                            .arity("0..1")
                            .paramLabel(option.valueLabel())
                            .preprocessor(attachedOnly(option));
                case VALUE, TEXT ->
                    builder.type(String.class)
                            .paramLabel(option.valueLabel())
                            .completionCandidates(option.choices().isEmpty() ? null : option.choices());
            }
            specs.put(
                    option,
                    builder.fallbackValue(
                                    option.kind() == FormatOption.Kind.OPTIONAL_COUNT ? FormatOption.IMPLIED_COUNT : "")
                            .build());
            command.addOption(specs.get(option));
        }
    }

    /** Keeps a bare {@code --spartable} from taking the image's name as its number. */
    @SuppressWarnings("JdkObsolete")
    private static CommandLine.IParameterPreprocessor attachedOnly(FormatOption<?> option) {
        return (args, command, spec, info) -> {
            if (" ".equals(info.get("separator"))
                    && (args.isEmpty() || !option.choices().contains(args.peek()))) {
                args.push(FormatOption.IMPLIED_COUNT);
            }
            return false;
        };
    }

    boolean isAnyGiven() {
        return specs.values().stream().anyMatch(spec -> spec.getValue() != null);
    }

    /** The values that were given, as text, by {@code nameOf} their options. */
    Map<String, String> typed(Encoding encoding, Function<FormatOption<?>, String> nameOf) throws IOException {
        Map<String, String> typed = new TreeMap<>();
        Map<FormatOption<?>, @Nullable Object> values = new LinkedHashMap<>(given);
        specs.forEach((option, spec) -> values.put(option, spec.getValue()));
        for (Map.Entry<FormatOption<?>, @Nullable Object> entry : values.entrySet()) {
            FormatOption<?> option = entry.getKey();
            Object value = entry.getValue();
            if (value instanceof String text) {
                typed.put(
                        nameOf.apply(option),
                        option.kind() == FormatOption.Kind.TEXT ? encoding.decode(text, option.name()) : text);
            } else if (value instanceof Boolean set) {
                typed.put(nameOf.apply(option), set ? "yes" : "no");
            }
        }
        return typed;
    }
}
