package org.pitland.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pitland.volume.format.FormatOption;

/** Parses the commonest command lines without picocli, whose start would add 0.14 s to a short run. */
final class FastParser {
    private FastParser() {}

    /** Fills the command's fields as picocli would. For any other command line it changes nothing and returns false. */
    static boolean parse(Subcommand command, List<String> words) {
        if (command instanceof FormatCommand || command instanceof CreateCommand) {
            return parseNewVolume((NewVolumeCommand) command, words);
        }
        List<String> operands = new ArrayList<>(words);
        if (command instanceof ListCommand) {
            operands.removeAll(List.of("-l", "-R"));
        }
        boolean imageAlone =
                command instanceof InfoCommand || command instanceof CheckCommand || command instanceof ListCommand;
        boolean known = (imageAlone && operands.size() == 1)
                || (command instanceof ExtractCommand && operands.size() == 2)
                || (command instanceof AddCommand && operands.size() >= 2);
        if (!known || operands.stream().anyMatch(word -> word.startsWith("-"))) {
            return false;
        }
        command.image = Path.of(operands.get(0));
        if (command instanceof ExtractCommand extract) {
            extract.folder = Path.of(operands.get(1));
        } else if (command instanceof AddCommand add) {
            add.sources.addAll(operands.subList(1, operands.size()));
        } else if (command instanceof ListCommand list) {
            list.detailed = words.contains("-l");
            list.recursive = words.contains("-R");
        }
        return true;
    }

    /** Takes only format options that stand by themselves, or before a value of letters and digits. */
    private static boolean parseNewVolume(NewVolumeCommand command, List<String> words) {
        Map<FormatOption<?>, Object> given = new LinkedHashMap<>();
        List<String> operands = new ArrayList<>();
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            FormatOption<?> option = command.table().stream()
                    .filter(each -> each.flags().contains(word))
                    .findFirst()
                    .orElse(null);
            if (option == null) {
                operands.add(word);
                continue;
            }
            boolean flag = option.kind() == FormatOption.Kind.FLAG || option.kind() == FormatOption.Kind.NEGATABLE_FLAG;
            String value = option.kind() == FormatOption.Kind.VALUE && rest.hasNext() ? rest.next() : "";
            if (!(flag || value.matches("\\w+")) || given.put(option, flag ? true : value) != null) {
                return false;
            }
        }
        boolean known = operands.size() == 2
                ? command instanceof CreateCommand || operands.get(1).matches("[1-9]\\d{0,17}")
                : operands.size() == 1 && command instanceof FormatCommand;
        if (!known || operands.stream().anyMatch(word -> word.startsWith("-"))) {
            return false;
        }
        command.image = Path.of(operands.get(0));
        command.arguments.given.putAll(given);
        if (command instanceof CreateCommand create) {
            create.folder = Path.of(operands.get(1));
        } else if (command instanceof FormatCommand format && operands.size() == 2) {
            format.blocks = Long.valueOf(operands.get(1));
        }
        return true;
    }
}
