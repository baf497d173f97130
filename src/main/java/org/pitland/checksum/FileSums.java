package org.pitland.checksum;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.CancelledException;
import org.pitland.io.Content;
import org.pitland.io.ParallelTasks;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.ImportNode;

/** Computes the sums of many files of a volume. They are read in the order in which they lie, on several cores. */
public final class FileSums {
    static final String STEP = "Summing";

    /** More readers would make a disc or a hard disk seek. */
    private static final int MOST_READERS = 4;

    /** Small enough for a core's cache to hold what was read while it is summed. */
    private static final int BUFFER = 1 << 18;

    /** A file whose sum is wanted. After {@link FileSums#compute} it has the sum, or the reason why it has none. */
    public static final class Sum {
        private final Algorithm algorithm;
        private Content content = ImportNode.NO_CONTENT;
        private long start;
        private String hex = "";
        private @Nullable IOException failure;

        private Sum(Algorithm algorithm) {
            this.algorithm = algorithm;
        }

        /** In lower-case hexadecimal. */
        public String get() throws IOException {
            if (failure != null) {
                throw failure;
            }
            return hex;
        }
    }

    private final Volume volume;
    private final List<Sum> sums = new ArrayList<>();
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicLong done = new AtomicLong();

    public FileSums(Volume volume) {
        this.volume = volume;
    }

    /** Asks for the sum of a file, whose content is not read yet. */
    public Sum add(Entry file, Algorithm algorithm) throws IOException {
        Sum sum = new Sum(algorithm);
        try {
            sum.content = volume.content(file);
            List<ByteRange> ranges = volume.dataRanges(file);
            sum.start = ranges.isEmpty() ? 0 : ranges.get(0).start();
            sums.add(sum);
        } catch (UnreadableException | FileSystemException e) {
            sum.failure = e;
        }
        return sum;
    }

    public void compute(Progress progress) throws IOException {
        sums.sort(Comparator.comparingLong(sum -> sum.start));
        long total = sums.stream().mapToLong(sum -> sum.content.size()).sum();
        boolean shareable = sums.stream().allMatch(sum -> sum.content.size() == 0 || sum.content.isThreadSafe());
        int readers = shareable ? Math.min(MOST_READERS, Runtime.getRuntime().availableProcessors()) : 1;
        Progress shown = (step, bytes, unknown) -> progress.update(step, bytes, total);
        try (ParallelTasks tasks = new ParallelTasks()) {
            for (int i = 1; i < readers; i++) {
                tasks.submit(() -> read((step, bytes, unknown) -> {
                    if (tasks.isStopped()) {
                        throw new CancelledException();
                    }
                }));
            }
            read(shown);
            tasks.await();
        }
    }

    /** Takes the next file until none is left. */
    private void read(Progress progress) throws IOException {
        byte[] buffer = new byte[BUFFER];
        for (int i; (i = next.getAndIncrement()) < sums.size(); ) {
            Sum sum = sums.get(i);
            MessageDigest digest = Digests.start(sum.algorithm.toString());
            try {
                for (long at = 0, size = sum.content.size(); at < size; at += buffer.length) {
                    int length = (int) Math.min(buffer.length, size - at);
                    sum.content.read(at, buffer, 0, length);
                    digest.update(buffer, 0, length);
                    progress.update(STEP, done.addAndGet(length), 0);
                }
                sum.hex = HexFormat.of().formatHex(digest.digest());
            } catch (UnreadableException e) {
                sum.failure = e;
            }
        }
    }
}
