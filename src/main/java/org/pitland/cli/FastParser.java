package org.pitland.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Parses the commonest command lines without picocli, whose start would add 0.14 s to a short run. */
final class FastParser {
    private FastParser() {}

    /** Fills the command's fields as picocli would. For any other command line it changes nothing and returns false. */
    static boolean parse(Subcommand command, List<String> words) {
        List<String> operands = new ArrayList<>(words);
        if (command instanceof ListCommand) {
            operands.removeAll(List.of("-l", "-R"));
        }
        boolean imageAlone =
                command instanceof InfoCommand || command instanceof CheckCommand || command instanceof ListCommand;
        boolean known =
                (imageAlone && operands.size() == 1) || (command instanceof ExtractCommand && operands.size() == 2);
        if (!known || operands.stream().anyMatch(word -> word.startsWith("-"))) {
            return false;
        }
        command.image = Path.of(operands.get(0));
        if (command instanceof ExtractCommand extract) {
            extract.folder = Path.of(operands.get(1));
        } else if (command instanceof ListCommand list) {
            list.detailed = words.contains("-l");
            list.recursive = words.contains("-R");
        }
        return true;
    }
}
