package org.pitland.host;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.ByteRange;

/** Asks the system where a sparse file has data. Java 17 has no call for that, so Perl is asked where it is installed. */
public final class SparseFiles {
    /** Prints the start and end of each run of data. It fails unless the last seek says that no more data follows. */
    private static final String SCRIPT = """
        open(F, '<', $ARGV[0]) or exit 1;
        for ($at = 0; defined($start = sysseek(F, $at, $ARGV[1])); print $start + 0, " ", $at + 0, "\\n") {
            defined($at = sysseek(F, $start, $ARGV[2])) && $at > $start or exit 1;
        }
        exit($!{ENXIO} ? 0 : 1);
        """;

    private static final Path PERL = Path.of("/usr/bin/perl");
    /** The values of SEEK_DATA and SEEK_HOLE. */
    private static final Map<String, List<String>> WHENCE =
            Map.of("Linux", List.of("3", "4"), "Mac OS X", List.of("4", "3"));

    private SparseFiles() {}

    /** The sorted ranges outside which a file has only holes; empty if that cannot be learnt. */
    public static Optional<List<ByteRange>> dataRanges(Path file) {
        List<String> whence = WHENCE.get(System.getProperty("os.name"));
        if (whence == null || !Files.isExecutable(PERL) || !Files.isRegularFile(file)) {
            return Optional.empty();
        }
        ProcessBuilder perl = new ProcessBuilder(
                        PERL.toString(), "-e", SCRIPT, "--", file.toString(), whence.get(0), whence.get(1))
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        perl.environment().clear();
        try {
            Process process = perl.start();
            List<ByteRange> ranges = new ArrayList<>();
            try (BufferedReader lines = process.inputReader(StandardCharsets.US_ASCII)) {
                for (String line; (line = lines.readLine()) != null; ) {
                    int space = line.indexOf(' ');
                    ByteRange.between(
                                    Long.parseLong(line.substring(0, space)), Long.parseLong(line.substring(space + 1)))
                            .appendTo(ranges);
                }
            }
            return process.onExit().join().exitValue() == 0 ? Optional.of(ranges) : Optional.empty();
        } catch (IOException | NumberFormatException unknown) {
            return Optional.empty();
        }
    }
}
