package org.pitland.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.pitland.testing.Trees;

/** Runs Pitland and its peer in turn, as whole processes, and prints medians, their ratio and peak memory. */
public final class Race {
    /** Shell commands, run in the working folder. {@code out} is removed before each, and {@code $N} is a new number each time. */
    private record Job(String name, String ours, String peer) {}

    private record Run(double seconds, long kibibytes) {}

    private static final String MASTER = "genisoimage -quiet -input-charset utf-8 -R -J ";
    private static final String SUM = " && find out -type f -exec sha256sum {} +";
    private static final String APPEND =
            "xorriso -report_about SORRY -dev appended.iso -map note /note$N 2>/dev/null && sync appended.iso";

    private final Path folder;
    private final Path launcher = Path.of("pitland").toAbsolutePath();

    private int runs;

    private Race(Path folder) {
        this.folder = folder;
    }

    /** The working folder, the number of rounds, and a regular expression for the names of the jobs to run. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Race race = new Race(Files.createDirectories(Path.of(args[0]).toAbsolutePath()));
        race.prepare();
        System.out.println("| Job | Pitland | Peer | Ratio | Peak memory | Peer's |\n|---|---|---|---|---|---|");
        for (Job job : jobs()) {
            if (Pattern.compile(args[2]).matcher(job.name).find()) {
                race.run(job, Integer.parseInt(args[1]));
            }
        }
    }

    /** Each peer does the same work as Pitland, which syncs every image that it writes. */
    private static List<Job> jobs() {
        return List.of(
                new Job(
                        "create --bridge, 100,000 files",
                        "\"$P\" create -m dvd --bridge out small",
                        MASTER + "-udf -o out small && sync out"),
                new Job(
                        "create --bridge, 2 GiB",
                        "\"$P\" create -m dvd --bridge out large",
                        MASTER + "-udf -o out large && sync out"),
                new Job("create, 100,000 files", "\"$P\" create -m dvd out small", "tar cf out small && sync out"),
                new Job(
                        "add to a bridge",
                        "cp note note$N && \"$P\" add bridge-edited.iso note$N && rm note$N",
                        APPEND),
                new Job("add to ISO 9660", "cp note note$N && \"$P\" add plain-edited.iso note$N && rm note$N", APPEND),
                new Job("ls -l -R, ISO 9660", "\"$P\" ls -l -R plain.iso", "bsdtar tvf plain.iso"),
                new Job("ls -l -R, against isoinfo", "\"$P\" ls -l -R plain.iso", "isoinfo -l -R -i plain.iso"),
                new Job("ls -l -R, UDF", "\"$P\" ls -l -R small.iso", "7zz l -tudf small.iso"),
                new Job("extract, 100,000 files", "\"$P\" extract small.iso out", "7zz x -tudf -oout small.iso"),
                new Job("extract, 2 GiB", "\"$P\" extract large.iso out", "7zz x -tudf -oout large.iso"),
                new Job("checksum, 100,000 files", "\"$P\" checksum small.iso", "7zz x -tudf -oout small.iso" + SUM),
                new Job("checksum, 2 GiB", "\"$P\" checksum large.iso", "7zz x -tudf -oout large.iso" + SUM),
                new Job("format, 2 TB", "\"$P\" format -b 512 out 3906250000", "mkudffs -b 512 out 3906250000"),
                new Job("info", "\"$P\" info large.iso", "\"$JAVA\" -cp \"$CLASSES\" '" + Empty.class.getName() + "'"));
    }

    /** The empty JVM. */
    public static final class Empty {
        private Empty() {}

        public static void main(String[] args) {}
    }

    private void prepare() throws IOException, InterruptedException {
        Workloads.small(folder.resolve("small"), 100_000, 8192);
        Workloads.large(folder.resolve("large"));
        Trees.text(folder.resolve("note"), "A small file.\n");
        for (String command : List.of(
                "[ -f small.iso ] || \"$P\" create -m dvd small.iso small",
                "[ -f large.iso ] || \"$P\" create -m dvd large.iso large",
                "[ -f plain.iso ] || " + MASTER + "-o plain.iso small",
                "[ -f bridge.iso ] || " + MASTER + "-udf -o bridge.iso small",
                "cp plain.iso plain-edited.iso && cp plain.iso appended.iso && cp bridge.iso bridge-edited.iso")) {
            execute("sh", "-c", command);
        }
    }

    private void run(Job job, int rounds) throws IOException, InterruptedException {
        List<Run> ours = new ArrayList<>();
        List<Run> peers = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            ours.add(time(job.ours));
            peers.add(time(job.peer));
        }
        System.out.printf(
                Locale.ROOT,
                "| %s | %.2f s | %.2f s | %.2f | %d MB | %d MB |%n",
                job.name,
                median(ours),
                median(peers),
                median(ours) / median(peers),
                peak(ours),
                peak(peers));
    }

    private static double median(List<Run> runs) {
        return runs.stream()
                .mapToDouble(Run::seconds)
                .sorted()
                .skip(runs.size() / 2)
                .findFirst()
                .orElseThrow();
    }

    private static long peak(List<Run> runs) {
        return runs.stream().mapToLong(Run::kibibytes).max().orElseThrow() * 1024 / 1_000_000;
    }

    private Run time(String command) throws IOException, InterruptedException {
        execute("sh", "-c", "rm -rf out && sync");
        long start = System.nanoTime();
        execute("time", "-f", "%M", "-o", "memory", "sh", "-c", command);
        return new Run(
                (System.nanoTime() - start) / 1e9,
                Long.parseLong(Files.readString(folder.resolve("memory")).strip()));
    }

    private void execute(String... command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment()
                .putAll(Map.of(
                        "P",
                        launcher.toString(),
                        "N",
                        String.valueOf(++runs),
                        "JAVA",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "CLASSES",
                        Path.of("target/test-classes").toAbsolutePath().toString(),
                        "PATH",
                        System.getenv("PATH") + ":/usr/sbin:/sbin"));
        if (builder.start().waitFor() != 0) {
            throw new IOException("failed: " + String.join(" ", command));
        }
    }
}
