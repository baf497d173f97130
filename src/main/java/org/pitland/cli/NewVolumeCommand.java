package org.pitland.cli;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.pitland.text.OptionException.parse;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.io.RefusedException;
import org.pitland.ops.create.Creation;
import org.pitland.ops.create.Formatting;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.format.FormatOptions;
import org.pitland.udf.free.SpaceSet;
import org.pitland.volume.entry.AttributeText;
import org.pitland.volume.format.Medium;
import org.pitland.volume.report.Report;
import org.pitland.volumeset.SetFolder;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** A command that makes a volume, with the options of mkudffs(8). Their order does not matter. */
abstract class NewVolumeCommand extends Subcommand {
    @Option(
            names = {"-l", "--label"},
            order = 1,
            paramLabel = "TEXT",
            description = "Sets --lvid and --vid. Default: Pitland.")
    @Nullable
    String label;

    @Option(
            names = {"-m", "--media-type"},
            order = 2,
            paramLabel = "TYPE",
            description = "${COMPLETION-CANDIDATES}. Default: hd.")
    @Nullable
    Medium medium;

    @Option(
            names = {"-r", "--udfrev"},
            order = 3,
            paramLabel = "REV",
            description = "1.01 to 2.60, or as 0x0201. Default: 2.01; 2.50 on Blu-ray.")
    @Nullable
    String revision;

    @Option(
            names = {"-b", "--blocksize"},
            order = 4,
            paramLabel = "BYTES",
            description = "512 to 32768. Default: the device's; 512 on hd, else 2048.")
    @Nullable
    Integer blockSize;

    @Option(
            names = "--size",
            order = 5,
            paramLabel = "SIZE",
            description = "Bytes, a number with K, M, G or T, or cd, dvd, dvd-dl, bd, bd-dl, bd-xl.")
    @Nullable
    String size;

    @Mixin
    final IdentifierOptions identifiers = new IdentifierOptions();

    @Option(names = "--uid", order = 30, paramLabel = "ID", description = "The root's owner; -1 for none.")
    @Nullable
    Long uid;

    @Option(names = "--gid", order = 31, paramLabel = "ID", description = "The root's group; -1 for none.")
    @Nullable
    Long gid;

    @Option(names = "--mode", order = 32, paramLabel = "OCTAL", description = "The root's permissions.")
    @Nullable
    String mode;

    @Option(names = "--read-only", order = 33, description = "Set the soft write-protect flag.")
    boolean readOnly;

    @Option(
            names = "--bootarea",
            order = 34,
            paramLabel = "FILL",
            description = "The first 32 KiB: preserve, erase, mbr or mbr:SECTORSIZE.")
    @Nullable
    String bootArea;

    @Option(names = "--strategy", order = 35, paramLabel = "N", description = "4, or 4096 (the default on worm).")
    @Nullable
    Integer strategy;

    @Option(
            names = "--spartable",
            order = 36,
            paramLabel = "N",
            arity = "0..1",
            preprocessor = AttachedOnly.class,
            fallbackValue = "2",
            description = "Use 1 to 4 sparing tables; 2 without a number.")
    @Nullable
    Integer sparingTables;

    @Option(
            names = "--sparspace",
            order = 37,
            paramLabel = "BLOCKS",
            description = "The room for spared packets. Default: 1024.")
    @Nullable
    Integer sparingSpace;

    @Option(
            names = "--packetlen",
            order = 38,
            paramLabel = "BLOCKS",
            description = "The packet length, to which structures are aligned.")
    @Nullable
    Integer packetLength;

    @Option(names = "--vat", order = 39, description = "Use a virtual allocation table.")
    boolean vat;

    @Option(names = "--startblock", order = 40, paramLabel = "BLOCK", description = "Where this session starts.")
    long startBlock;

    @Option(
            names = "--minblocks",
            order = 41,
            paramLabel = "BLOCKS",
            description = "The least that is written with a VAT. Default: 300 on cdr.")
    @Nullable
    Long minBlocks;

    @Option(names = "--closed", order = 42, description = "Close a disc with a VAT, or WORM.")
    boolean closed;

    @Option(
            names = "--space",
            order = 43,
            paramLabel = "SET",
            description = "unallocbitmap (default), unalloctable, freedbitmap or freedtable.")
    @Nullable
    String space;

    @Option(
            names = "--ad",
            order = 44,
            paramLabel = "FORM",
            description = "The root's allocation: inicb, short or long.")
    FormatOptions.@Nullable RootAllocation rootAllocation;

    @Option(names = "--noefe", order = 45, description = "Give the root a plain file entry.")
    boolean noExtendedEntries;

    @Option(
            names = "--duplicate-metadata",
            order = 46,
            negatable = true,
            description = "Give the metadata mirror its own blocks. Default: on Blu-ray.")
    @Nullable
    Boolean duplicateMetadata;

    @Option(
            names = "--metadata-blocks",
            order = 47,
            paramLabel = "BLOCKS",
            description = "The metadata partition's first size; it grows when full.")
    @Nullable
    Long metadataBlocks;

    @Option(
            names = "--bridge",
            order = 48,
            negatable = true,
            description = "Add ISO 9660, with Joliet and Rock Ridge, sharing the data.")
    @Nullable
    Boolean bridge;

    @Option(names = "--new-file", order = 50, description = "Fail if IMAGE exists.")
    boolean newFile;

    @Option(
            names = {"-y", "--yes", "--force"},
            order = 51,
            description = "Do not ask before overwriting.")
    boolean yes;

    @Option(
            names = {"-n", "--no-write", "--dry-run"},
            order = 52,
            description = "Show the result, and write nothing.")
    boolean dryRun;

    @Option(names = "--verify", order = 53, description = "Read back what is written.")
    boolean verify;

    @Mixin
    final Json json = new Json();

    /** Keeps a bare {@code --spartable} from taking the image's name as its number. */
    static final class AttachedOnly implements CommandLine.IParameterPreprocessor {
        @Override
        @SuppressWarnings("JdkObsolete")
        public boolean preprocess(
                Stack<String> args, CommandSpec command, CommandLine.Model.ArgSpec option, Map<String, Object> info) {
            if (" ".equals(info.get("separator"))
                    && (args.isEmpty() || !args.peek().matches("[1-4]"))) {
                args.push(((CommandLine.Model.OptionSpec) option).fallbackValue());
            }
            return false;
        }
    }

    FormatOptions options(Medium defaultMedium, Instant now) throws IOException {
        FormatOptions options = new FormatOptions();
        options.medium = medium != null ? medium : defaultMedium;
        options.revision = revision == null ? null : parse("--udfrev", revision, Revision::parse);
        options.blockSize = blockSize;
        options.size = size == null ? null : parse("--size", size, Sizes::parse);
        options.identifiers.putAll(identifiers.decoded(label, now));
        options.uid = uid;
        options.gid = gid;
        options.mode = mode == null ? null : parse("--mode", mode, text -> AttributeText.mode(text, 0));
        options.readOnly = readOnly;
        options.strategy = strategy;
        options.sparingTables = sparingTables;
        options.sparingSpace = sparingSpace;
        options.packetLength = packetLength;
        options.vat = vat;
        options.verify = verify;
        options.bridge = bridge;
        options.startBlock = startBlock;
        options.minBlocks = minBlocks;
        options.closed = closed;
        options.space = space == null ? null : parse("--space", space, SpaceSet::parse);
        options.rootAllocation = rootAllocation;
        options.noExtendedEntries = noExtendedEntries;
        options.duplicateMetadata = duplicateMetadata;
        options.metadataBlocks = metadataBlocks;
        if (bootArea != null) {
            options.setBootArea(bootArea);
        }
        if (newFile && Files.exists(target(), NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(
                    target().toString(), null, "already exists; leave out --new-file to overwrite it");
        }
        return options;
    }

    /** Asks before anything is destroyed. */
    void confirmOverwriting(FormatOptions options, Terminal terminal) throws IOException {
        if (!yes && SetFolder.isMember(target())) {
            throw new RefusedException(target() + " is a member of a volume set; use --force to relabel it");
        }
        Optional<String> occupant = yes ? Optional.empty() : Formatting.occupant(target(), options);
        if (occupant.isPresent() && !terminal.confirm(target() + " holds " + occupant.get() + ". Overwrite it?")) {
            throw new RefusedException(target() + " was left as it is");
        }
    }

    /** The file or device that is written. */
    Path target() {
        return image;
    }

    int make(Creation creation, FormatOptions options, Terminal terminal) throws IOException {
        creation.aimAt(target());
        try (Document document = creation.build(terminal.progress())) {
            Report report = document.volume().report();
            if (!dryRun) {
                confirmOverwriting(options, terminal);
                creation.write(document, target(), terminal.progress());
            }
            if (dryRun || json.wanted) {
                InfoCommand.print(report, target(), json, identifiers.encoding, terminal);
            }
        }
        return report(creation.notices(), terminal);
    }
}
