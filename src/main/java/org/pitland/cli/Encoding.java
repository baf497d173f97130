package org.pitland.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pitland.text.OptionException;
import org.pitland.text.Text;
import picocli.CommandLine.Option;

/** The udftools' options for how identifiers are encoded on the command line and in the output. */
final class Encoding {
    private static final Path OWN_ARGUMENTS = Path.of("/proc/self/cmdline");

    @Option(
            names = {"--locale", "--utf8"},
            order = 70,
            description = "Labels are typed and printed in UTF-8. This is the default.")
    boolean utf8;

    @Option(names = "--u8", order = 71, description = "Labels are typed and printed in Latin-1.")
    boolean latin1;

    @Option(names = "--u16", order = 72, description = "Labels are typed and printed in big-endian UTF-16.")
    boolean utf16;

    private Charset charset() {
        return utf16 ? UTF_16BE : latin1 ? ISO_8859_1 : UTF_8;
    }

    /** Prints {@code prefix}, an identifier in this encoding, and a line end. */
    void print(Terminal terminal, String prefix, String identifier) throws IOException {
        terminal.out().write(prefix.getBytes(UTF_8));
        terminal.out().write(Text.printable(identifier).getBytes(charset()));
        terminal.out().write('\n');
    }

    /** An argument that Java has read as UTF-8, read again in this encoding. */
    String decode(String argument, String option) throws IOException {
        if (!latin1 && !utf16) {
            return argument;
        }
        byte[] bytes = argument.indexOf('\uFFFD') < 0 ? argument.getBytes(UTF_8) : originalBytes(argument, option);
        OptionException.check(!utf16 || bytes.length % 2 == 0, option, "is not UTF-16: it has an odd number of bytes");
        return new String(bytes, charset());
    }

    /**
     * Java replaces the bytes of an argument that are not UTF-8, but Linux still has the process's original arguments.
     */
    private static byte[] originalBytes(String argument, String option) throws IOException {
        String all = Files.isReadable(OWN_ARGUMENTS) ? new String(Files.readAllBytes(OWN_ARGUMENTS), ISO_8859_1) : "";
        Pattern preceded = Pattern.compile(
                "\0(?:" + option + "[=\0]" + (option.equals("--label") ? "|-l\0?|" : "") + ")([^\0]+)(?=\0)");
        for (Matcher found = preceded.matcher(all); found.find(); ) {
            byte[] bytes = found.group(1).getBytes(ISO_8859_1);
            if (new String(bytes, UTF_8).equals(argument)) {
                return bytes;
            }
        }
        throw new OptionException(option, "its bytes cannot be read on this system; give it as UTF-8");
    }
}
