package org.pitland.udf.tree;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.AddressSpace;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.NodeContent;
import org.pitland.volume.check.Finding;

/**
 * The file identifiers of a directory or stream directory. Where the bytes are damaged, the reader records a finding
 * and searches on for the next identifier.
 */
public final class Directory {
    /** The largest directory that is read or written: about four million names of ordinary length. */
    public static final int MAX_BYTES = 256 << 20;

    /** The search for the next identifier gives up after this many bytes. */
    private static final int MAX_GAP = 1 << 20;

    private static final int LONGEST_IDENTIFIER = FileIdentifier.sizeFor(0xFFFF, OstaText.MAX_NAME_BYTES);

    private final FileNode node;
    private final NodeContent content;
    private final List<FileIdentifierRecord> identifiers = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();
    private boolean complete = true;
    private @Nullable Map<String, FileIdentifierRecord> byName;

    private Directory(AddressSpace space, FileNode node) throws IOException {
        if (!node.isDirectory()) {
            throw new DamageException("the entry at " + node.address() + " is not a directory");
        }
        if (node.size() > MAX_BYTES) {
            throw new DamageException("the directory at " + node.address() + " is " + node.size()
                    + " bytes long; the limit is " + MAX_BYTES);
        }
        this.node = node;
        content = node.content(space);
        parse(space);
    }

    /** Reads a directory, from the mirror if only that copy is undamaged, and logs what is wrong. */
    public static Directory read(AddressSpace space, FileNode node) throws IOException {
        Directory directory = new Directory(space, node);
        if (!directory.findings.isEmpty() && space.mirror().isPresent()) {
            Directory spare = new Directory(space.mirror().get(), node);
            if (spare.findings.isEmpty()) {
                String message = "the directory at " + node.address() + " is damaged; its mirror is used";
                long offset = directory.findings.get(0).offset();
                space.disc().findings().add(UdfProblem.METADATA_DAMAGED.at(offset, message));
                return spare;
            }
        }
        directory.findings.forEach(space.disc().findings()::add);
        return directory;
    }

    private void parse(AddressSpace space) throws IOException {
        long size = content.available();
        Bytes window = Bytes.zeroed(0);
        long lastGood = 0;
        for (long at = 0; at < size && at - lastGood < MAX_GAP; ) {
            if (window.length() < Math.min(LONGEST_IDENTIFIER, size - at)) {
                window = Bytes.of(content.read(at, (int) Math.min(Content.CHUNK, size - at)));
            }
            int length = (int) FileIdentifier.LAYOUT.sizeOf(window);
            // The last identifier's padding may be missing.
            boolean fits = length - FileIdentifier.ALIGNMENT < window.length();
            boolean tagged = Tag.is(DescriptorType.FILE_IDENTIFIER, window);
            if (fits && (tagged || (at == lastGood && isIdentifierDespiteChecksum(window)))) {
                identifiers.add(new FileIdentifierRecord(window.slice(0, length), at));
                if (!tagged || !Tag.hasValidCrc(window)) {
                    report(space, UdfProblem.IDENTIFIER_CRC, at, "has a name with a wrong checksum or CRC");
                }
                lastGood = at + length;
            } else {
                if (at == lastGood && !isBlankToEnd(space, window, size - at)) {
                    complete = false;
                    report(
                            space,
                            UdfProblem.DIRECTORY_DAMAGED,
                            at,
                            "is damaged at byte " + at + "; names may be missing");
                }
                length = FileIdentifier.ALIGNMENT;
            }
            at += length;
            window = window.from(length);
        }
        if (complete && (lastGood < size || !findings.isEmpty()) && hasLostSector(space)) {
            complete = false;
            report(space, UdfProblem.DIRECTORY_DAMAGED, lastGood, "lies on a lost sector; names may be missing");
        }
        if (size < node.size()) {
            complete = false;
            report(space, UdfProblem.DIRECTORY_DAMAGED, size, "is longer than its extents; names may be missing");
        }
    }

    /**
     * Whether bytes with a wrong tag checksum are an identifier all the same, going by their CRC or their fixed values.
     */
    private static boolean isIdentifierDespiteChecksum(Bytes identifier) {
        return (Tag.CRC_LENGTH.get(identifier) > 0 && Tag.hasValidCrc(identifier))
                || (Tag.IDENTIFIER.get(identifier) == DescriptorType.FILE_IDENTIFIER.id()
                        && FileIdentifier.VERSION.get(identifier) == 1);
    }

    /** Some writers round a directory's length up to whole blocks. */
    private boolean isBlankToEnd(AddressSpace space, Bytes window, long rest) {
        return rest < space.blockSize() && !identifiers.isEmpty() && window.isZero();
    }

    private boolean hasLostSector(AddressSpace space) throws IOException {
        List<ByteRange> place = ByteRange.union(content.locate(0, content.available()));
        return !space.disc().device().findLost(place, Progress.NONE).isEmpty();
    }

    private void report(AddressSpace space, UdfProblem problem, long position, String what) throws DamageException {
        List<ByteRange> place = content.locate(position, 1);
        long offset = place.isEmpty()
                ? space.offsetOf(node.icb().location())
                : place.get(0).start();
        findings.add(problem.at(offset, "the directory at " + node.address() + " " + what));
    }

    public FileNode node() {
        return node;
    }

    public NodeContent content() {
        return content;
    }

    /** Every identifier, including the parent's and the deleted ones. */
    public List<FileIdentifierRecord> identifiers() {
        return identifiers;
    }

    /** False if a part of the directory could not be read, so that names may be missing. */
    public boolean isComplete() {
        return complete;
    }

    public Optional<FileIdentifierRecord> find(String name) {
        if (byName == null) {
            byName = new HashMap<>();
            for (FileIdentifierRecord identifier : identifiers) {
                if (identifier.isLive()) {
                    byName.putIfAbsent(identifier.name(), identifier);
                }
            }
        }
        return Optional.ofNullable(byName.get(name));
    }

    /** The damage that was met in reading this directory. */
    public List<Finding> findings() {
        return findings;
    }
}
