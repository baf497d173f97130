package org.pitland.volume.entry;

import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;

/**
 * A file, link or folder that is to be added to an image, with all that lies within it. Its attributes are packed into
 * small fields, since there may be millions of nodes.
 */
public final class ImportNode {
    public static final Content NO_CONTENT = Content.of(new byte[0]);

    private static final long MICROS = 1_000_000;

    /** No format records a time further than this from 1970, and its microseconds still fit a long. */
    private static final long MOST_SECONDS = 1L << 40;

    private final String name;
    private final EntryKind kind;
    private final Content content;
    private final String target;
    private final @Nullable Object identity;
    private final List<ImportNode> children;
    private final char mode;
    private final boolean hidden;
    private final int uid;
    private final int gid;
    private final long modified;
    private final long accessed;

    public ImportNode(
            String name,
            EntryKind kind,
            Attributes attributes,
            Content content,
            String target,
            @Nullable Object identity,
            List<ImportNode> children) {
        this.name = name;
        this.kind = kind;
        this.content = content;
        this.target = target;
        this.identity = identity;
        this.children = children;
        mode = (char) attributes.mode();
        hidden = attributes.hidden();
        uid = (int) attributes.uid();
        gid = (int) attributes.gid();
        modified = micros(attributes.modified());
        accessed = micros(attributes.accessed());
    }

    private static long micros(Instant time) {
        return Math.max(-MOST_SECONDS, Math.min(MOST_SECONDS, time.getEpochSecond())) * MICROS
                + time.getLong(ChronoField.MICRO_OF_SECOND);
    }

    private static Instant time(long micros) {
        return Instant.ofEpochSecond(micros / MICROS, micros % MICROS * 1000);
    }

    public String name() {
        return name;
    }

    public ImportNode named(String other) {
        return named(other, children);
    }

    /** This node under another name, and with other content if it is a folder. */
    public ImportNode named(String other, List<ImportNode> within) {
        return new ImportNode(other, kind, attributes(), content, target, identity, within);
    }

    public EntryKind kind() {
        return kind;
    }

    public Attributes attributes() {
        return new Attributes(
                mode, Integer.toUnsignedLong(uid), Integer.toUnsignedLong(gid), time(modified), time(accessed), hidden);
    }

    /** A file's bytes; empty for anything else. */
    public Content content() {
        return content;
    }

    /** Where a symbolic link leads; empty for anything else. */
    public String target() {
        return target;
    }

    /** An object that the hard links of one file share; null for a file with only one name. */
    public @Nullable Object identity() {
        return identity;
    }

    public List<ImportNode> children() {
        return children;
    }

    /** The content of the files directly within this folder, by name. */
    public Map<String, Content> files() {
        Map<String, Content> files = new HashMap<>();
        for (ImportNode child : children) {
            if (child.kind == EntryKind.FILE) {
                files.put(child.name, child.content);
            }
        }
        return files;
    }

    /** The number of entries, this one included. */
    public long count() {
        long count = 1;
        for (ImportNode child : children) {
            count += child.count();
        }
        return count;
    }

    /** The bytes that this node and all within it will take. */
    public long size(SizeEstimator estimator) {
        return size(estimator, new HashSet<>());
    }

    /**
     * As {@link #size(SizeEstimator)}. A file whose identity is in {@code seen} takes nothing, and others are added to
     * it.
     */
    public long size(SizeEstimator estimator, Set<Object> seen) {
        if (kind != EntryKind.FOLDER) {
            if (identity != null && !seen.add(identity)) {
                return 0;
            }
            return kind == EntryKind.FILE ? estimator.ofFile(content.size()) : estimator.ofLink(target);
        }
        long bytes = estimator.ofFolder(children.stream().map(ImportNode::name).toList());
        for (ImportNode child : children) {
            bytes += child.size(estimator, seen);
        }
        return bytes;
    }
}
