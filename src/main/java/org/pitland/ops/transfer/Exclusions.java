package org.pitland.ops.transfer;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.pitland.text.Glob;
import org.pitland.text.OptionException;

/**
 * The patterns of {@code --exclude}, which work as rsync's do. A pattern matches the end of a path, so a plain name
 * matches at any depth. With a leading slash it matches a whole path, and with a trailing slash only folders.
 */
public final class Exclusions {
    public static final Exclusions NONE = new Exclusions(List.of());

    private record Rule(Pattern pattern, boolean onlyFolders) {}

    private final List<Rule> rules;

    private Exclusions(List<Rule> rules) {
        this.rules = rules;
    }

    public static Exclusions parse(List<String> globs) {
        return new Exclusions(globs.stream().map(Exclusions::ruleFor).toList());
    }

    private static Rule ruleFor(String glob) {
        String text = glob.replaceFirst("^\\./", "/").replaceFirst("/+$", "");
        OptionException.check(!text.isEmpty(), "--exclude", "needs a pattern, such as '*.bak'");
        try {
            return new Rule(Glob.compile(text.startsWith("/") ? text : "**/" + text), glob.endsWith("/"));
        } catch (PatternSyntaxException e) {
            OptionException named = new OptionException("--exclude", "in '" + glob + "', " + e.getDescription());
            named.initCause(e);
            throw named;
        }
    }

    /** Whether a file is left out. Its path counts from {@code top}, which stands for the folder that is added to. */
    boolean leaveOut(Path top, Path file) {
        if (rules.isEmpty()) {
            return false;
        }
        String path = "/"
                + top.relativize(file.toAbsolutePath())
                        .toString()
                        .replace(file.getFileSystem().getSeparator(), "/");
        return rules.stream()
                .anyMatch(rule -> rule.pattern.matcher(path).matches()
                        && (!rule.onlyFolders || Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)));
    }
}
