package org.pitland.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pitland.testing.Trees;

/** Runs Pitland and its peers in turn, as whole processes, and prints their medians, the ratios and peak memory. */
public final class Race {
    /** A shell command, run in the working folder. {@code out} is removed before it, and {@code $N} is a new number each time. */
    private record Program(String name, String command) {}

    /** Pitland comes first, and each of the others is compared with it. */
    private record Job(String name, List<Program> programs) {
        Job(String name, String arguments, Program... peers) {
            this(
                    name,
                    Stream.concat(Stream.of(new Program("Pitland", "\"$P\" " + arguments)), Stream.of(peers))
                            .toList());
        }
    }

    private record Run(double seconds, double processorSeconds, long kibibytes) {}

    private static final String MASTER = "genisoimage -quiet -input-charset utf-8 -R -J ";
    private static final String SUM = " && find out -type f -exec sha256sum {} +";
    private static final String BARE =
            "\"$JAVA\" \"@$ROOT/installers/jvm/common.args\" \"@$ROOT/installers/jvm/command.args\" -cp \"$CLASSES\" "
                    + BareJava.class.getName();
    private static final Program APPEND = new Program(
            "`xorriso -dev -map` on plain ISO 9660",
            "xorriso -report_about SORRY -dev appended.iso -map note /note$N 2>/dev/null && sync appended.iso");

    private final Path folder;
    private int runs;

    private Race(Path folder) {
        this.folder = folder;
    }

    /** The working folder, the number of rounds, and "scale" or a regular expression for the names of the jobs to run. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Race race = new Race(Files.createDirectories(Path.of(args[0]).toAbsolutePath()));
        List<Job> jobs = args[2].equals("scale") ? race.prepareScale() : race.prepare(Pattern.compile(args[2]));
        System.out.println(
                "| Job | Program | Time | Processor time | Peak memory | Ratio |\n|---|---|---|---|---|---|");
        for (Job job : jobs) {
            race.run(job, Integer.parseInt(args[1]));
        }
    }

    /** Each peer does the same work as Pitland, which syncs every image that it writes. A limit does only a part that none can avoid. */
    private static List<Job> jobs() {
        return List.of(
                new Job(
                        "`create --bridge`, small files",
                        "create -m dvd --bridge out small",
                        new Program("`genisoimage -udf -R -J`", MASTER + "-udf -o out small && sync out")),
                new Job(
                        "`create --bridge`, 2 GiB",
                        "create -m dvd --bridge out large",
                        new Program("`genisoimage -udf -R -J`", MASTER + "-udf -o out large && sync out"),
                        new Program("Limit: `cat`", "cat large/* >out && sync out")),
                new Job(
                        "`create`, small files",
                        "create -m dvd out small",
                        new Program("`tar cf`", "tar cf out small && sync out"),
                        new Program("Limit: bare Java", BARE + " pack small out")),
                new Job("`add` to genisoimage's bridge", "add bridge-edited.iso note$N", APPEND),
                new Job("`add` to plain ISO 9660", "add plain-edited.iso note$N", APPEND),
                new Job(
                        "`ls -l -R`, ISO 9660",
                        "ls -l -R plain.iso",
                        new Program("`bsdtar tvf`", "bsdtar tvf plain.iso"),
                        new Program("`isoinfo -l -R`, the fastest known", "isoinfo -l -R -i plain.iso"),
                        new Program("Limit: Pitland on the root alone", "\"$P\" ls -l plain.iso")),
                new Job(
                        "`ls -l -R`, UDF",
                        "ls -l -R small.iso",
                        new Program("`7zz l`", "7zz l -tudf small.iso"),
                        new Program("Limit: Pitland on the root alone", "\"$P\" ls -l small.iso")),
                new Job(
                        "`extract`, small files",
                        "extract small.iso out",
                        new Program("`7zz x`", "7zz x -tudf -oout small.iso"),
                        new Program("Limit: bare Java", BARE + " unpack small.iso out")),
                new Job(
                        "`extract`, 2 GiB",
                        "extract large.iso out",
                        new Program("`7zz x`", "7zz x -tudf -oout large.iso")),
                new Job(
                        "`checksum`, small files",
                        "checksum small.iso",
                        new Program("`7zz x` and `sha256sum`", "7zz x -tudf -oout small.iso" + SUM)),
                new Job(
                        "`checksum`, 2 GiB",
                        "checksum large.iso",
                        new Program("`7zz x` and `sha256sum`", "7zz x -tudf -oout large.iso" + SUM)),
                new Job(
                        "`format`, 2 TB",
                        "format -b 512 out 3906250000",
                        new Program("`mkudffs`", "mkudffs -b 512 out 3906250000"),
                        new Program(
                                "Limit: `dd` of the bitmap's size",
                                "dd if=/dev/zero of=out bs=1M count=466 conv=fsync status=none")),
                new Job("`info`", "info large.iso", new Program("Limit: an empty JVM", BARE)));
    }

    private List<Job> prepare(Pattern names) throws IOException, InterruptedException {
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
        return jobs().stream().filter(job -> names.matcher(job.name).find()).toList();
    }

    /** Jobs in a heap of 512 MB, each compared with the same on a tenth of the input. */
    private List<Job> prepareScale() throws IOException, InterruptedException {
        Workloads.small(folder.resolve("million"), 1_000_000, 3);
        Workloads.small(folder.resolve("tenth"), 100_000, 3);
        Workloads.deep(folder.resolve("deep1000"), 1000);
        Workloads.deep(folder.resolve("deep100"), 100);
        execute(
                "sh",
                "-c",
                "for n in million tenth; do [ -f $n.iso ] || \"$P\" create -m dvd --bridge $n.iso $n; done");
        return List.of(
                scaled("create -m dvd --bridge out %s", "million", "tenth"),
                scaled("ls -l -R %s", "million.iso", "tenth.iso"),
                scaled("check %s", "million.iso", "tenth.iso"),
                scaled("create -m dvd --bridge out %s", "deep1000", "deep100"));
    }

    private static Job scaled(String arguments, String... inputs) {
        return new Job(
                "`" + arguments.formatted("…") + "`",
                Stream.of(inputs)
                        .map(input -> new Program(input, "PITLAND_OPTS=-Xmx512m \"$P\" " + arguments.formatted(input)))
                        .toList());
    }

    private void run(Job job, int rounds) throws IOException, InterruptedException {
        // This run brings the input into the system's cache, which would otherwise favour whoever comes second.
        if (rounds > 1) {
            time(job.programs.get(0));
        }
        Map<Program, List<Run>> results = new LinkedHashMap<>();
        for (int round = 0; round < rounds; round++) {
            for (Program program : job.programs) {
                results.computeIfAbsent(program, any -> new ArrayList<>()).add(time(program));
            }
        }
        double ours = median(results.get(job.programs.get(0)), Run::seconds);
        results.forEach((program, all) -> {
            boolean first = program.equals(job.programs.get(0));
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.2f s | %.2f s | %d MB | %s |%n",
                    first ? job.name : "",
                    program.name,
                    median(all, Run::seconds),
                    median(all, Run::processorSeconds),
                    all.stream().mapToLong(Run::kibibytes).max().orElseThrow() * 1024 / 1_000_000,
                    first ? "" : String.format(Locale.ROOT, "%.2f", ours / median(all, Run::seconds)));
        });
    }

    private static double median(List<Run> runs, ToDoubleFunction<Run> measure) {
        return runs.stream()
                .mapToDouble(measure)
                .sorted()
                .skip(runs.size() / 2)
                .findFirst()
                .orElseThrow();
    }

    private Run time(Program program) throws IOException, InterruptedException {
        runs++;
        execute("sh", "-c", "rm -rf out note[0-9]* && cp note note$N && sync");
        long start = System.nanoTime();
        execute("time", "-f", "%U %S %M", "-o", "usage", "sh", "-c", program.command);
        double seconds = (System.nanoTime() - start) / 1e9;
        String[] usage = Files.readString(folder.resolve("usage")).strip().split(" ", -1);
        return new Run(seconds, Double.parseDouble(usage[0]) + Double.parseDouble(usage[1]), Long.parseLong(usage[2]));
    }

    private void execute(String... command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        Path root = Path.of("").toAbsolutePath();
        Map<String, String> environment = builder.environment();
        environment.put("ROOT", root.toString());
        environment.put("P", root.resolve("pitland").toString());
        environment.put("N", String.valueOf(runs));
        environment.put(
                "JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString());
        environment.put("CLASSES", root.resolve("target/classes") + ":" + root.resolve("target/test-classes"));
        environment.put("PATH", System.getenv("PATH") + ":/usr/sbin:/sbin");
        if (builder.start().waitFor() != 0) {
            throw new IOException("failed: " + String.join(" ", command));
        }
    }
}
