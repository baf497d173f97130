package org.pitland.cli;

import java.io.IOException;
import java.time.ZoneId;
import java.util.Map;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.ops.edit.Edits;
import org.pitland.text.OptionException;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.AttributeText;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Show or set a file's permissions, owner, time and hidden flag.",
        footer = {
            "  pitland attr stick.img photos/beach.jpg                                # show them",
            "  pitland attr --mode 600 --mtime 2021-03-27 stick.img photos/beach.jpg  # set two"
        })
final class AttributesCommand extends EditCommand {
    private static final String YES_OR_NO = "(?i)yes|true|on|1|no|false|off|0";

    /** Keeps a flag whose value may be left out from taking the image or the path that follows it. */
    static final class OnlyYesOrNo implements IParameterPreprocessor {
        @Override
        @SuppressWarnings("JdkObsolete")
        public boolean preprocess(Stack<String> rest, CommandSpec command, ArgSpec option, Map<String, Object> info) {
            if (" ".equals(info.get("separator"))
                    && !rest.isEmpty()
                    && !rest.peek().matches(YES_OR_NO)) {
                rest.push("yes");
            }
            return false;
        }
    }

    @Parameters(index = "1", paramLabel = "PATH", description = "The file or folder.")
    String path = "";

    @Option(
            names = "--mode",
            paramLabel = "MODE",
            description = "Set the permissions, in octal such as 644, or as a change such as u+x.")
    @Nullable
    String mode;

    @Option(names = "--uid", paramLabel = "ID", description = "Set the owner's number. -1 means no owner.")
    @Nullable
    String uid;

    @Option(names = "--gid", paramLabel = "ID", description = "Set the group's number. -1 means no group.")
    @Nullable
    String gid;

    @Option(
            names = "--mtime",
            paramLabel = "TIME",
            description =
                    "Set the time of modification, such as 2021-03-27T14:05:09Z or @SECONDS. A time without a zone is"
                            + " local time.")
    @Nullable
    String modified;

    @Option(
            names = "--hidden",
            arity = "0..1",
            fallbackValue = "yes",
            preprocessor = OnlyYesOrNo.class,
            paramLabel = "yes|no",
            description = "Set the flag that asks systems to hide the file.")
    @Nullable
    String hidden;

    @Option(names = "--no-hidden", description = "The same as --hidden=no.")
    boolean visible;

    @Mixin
    final Json json = new Json();

    @Override
    boolean changes() {
        return mode != null || uid != null || gid != null || modified != null || hidden != null || visible;
    }

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        EntryPath place = pathInImage(path);
        if (changes()) {
            Attributes old = Lookup.entry(document.volume(), place).attributes();
            Edits.setAttributes(
                    document,
                    place,
                    new Attributes(
                            OptionException.parse(
                                    "--mode", mode, text -> AttributeText.mode(text, old.mode()), old.mode()),
                            OptionException.parse("--uid", uid, AttributeText::id, old.uid()),
                            OptionException.parse("--gid", gid, AttributeText::id, old.gid()),
                            OptionException.parse(
                                    "--mtime",
                                    modified,
                                    text -> AttributeText.time(text, document.now(), ZoneId.systemDefault()),
                                    old.modified()),
                            old.accessed(),
                            OptionException.parse(
                                    "--hidden", hidden, AttributesCommand::isYes, old.hidden() && !visible)));
        }
        if (!changes() || (json.wanted && !dryRun)) {
            json.printFacts(terminal, EntryFacts.of(document.volume(), Lookup.entry(document.volume(), place)));
        }
    }

    private static boolean isYes(String text) {
        if (!text.matches(YES_OR_NO)) {
            throw new IllegalArgumentException("must be yes or no");
        }
        return text.matches("(?i)yes|true|on|1");
    }
}
