package org.pitland.udf.recover;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.recover.DescriptorScan.Hit;

/**
 * Works out the block size of the volume that each entry belonged to. An image that was formatted again holds entries
 * of several volumes, so the present volume's size proves nothing.
 *
 * <p>There are two kinds of evidence. An entry gives both a length and a count of blocks. And entries of one partition
 * agree on where it starts only under the right size.
 */
final class BlockSizes {
    private static final List<Integer> ALL = IntStream.iterate(
                    Disc.MIN_BLOCK_SIZE, size -> size <= Disc.MAX_BLOCK_SIZE, size -> size * 2)
            .boxed()
            .toList();
    private static final int OPTICAL = 2048;

    private record Start(int blockSize, long origin) {}

    private final Map<Start, Integer> votes = new HashMap<>();
    /** The sizes that some entry admits alone. */
    private final Set<Integer> proven = new HashSet<>();

    private final OptionalInt given;
    private final int usual;

    /** {@code given} is the user's word, and {@code present} the size of the volume that opens. */
    BlockSizes(List<Hit> entries, OptionalInt given, OptionalInt present) {
        this.given = given;
        usual = present.orElse(OPTICAL);
        for (Hit hit : entries) {
            List<Integer> sizes = admittedBy(hit);
            sizes.forEach(size -> votes.merge(new Start(size, hit.origin(size)), 1, Integer::sum));
            if (sizes.size() == 1) {
                proven.addAll(sizes);
            }
        }
    }

    private List<Integer> admittedBy(Hit hit) {
        FileEntry form = FileEntry.formOf(hit.bytes()).orElseThrow();
        List<Integer> possible = ALL.stream()
                .filter(size -> hit.offset() % size == 0
                        && form.layout.sizeOf(hit.bytes()) <= size
                        && given.orElse(size) == size)
                .toList();
        long length = form.informationLength.get(hit.bytes());
        List<Integer> counted = possible.stream()
                .filter(size -> Extent.blocksFor(length, size) == form.blocksRecorded.get(hit.bytes()))
                .toList();
        return counted.isEmpty() ? possible : counted;
    }

    /** Empty if no block could hold the entry where it lies. */
    Optional<Integer> of(Hit hit) {
        return admittedBy(hit).stream()
                .max(Comparator.comparing((Integer size) -> proven.contains(size))
                        .thenComparing(size -> votes.getOrDefault(new Start(size, hit.origin(size)), 0))
                        .thenComparing(size -> size == usual));
    }
}
