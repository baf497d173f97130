package org.pitland.udf.free;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.structure.StructureIndex;

/** The blocks that a volume's structures and files own, found by one walk of its descriptor tree when first needed. */
public record UsedSpace(StructureIndex index, FindingLog findings) {
    /**
     * The owned ranges of the image, sorted. It fails if the volume is damaged, since blocks may then be missed.
     *
     * @param reserved whether to include ranges that are only set aside, such as a metadata file
     */
    public List<ByteRange> ranges(boolean reserved) throws IOException {
        index.advance(Integer.MAX_VALUE);
        Optional<String> damage = index.firstUnreadable().or(findings::firstError);
        if (damage.isPresent()) {
            throw new DamageException("damage hides which blocks are in use: " + damage.get());
        }
        return index.ownedRanges(reserved);
    }

    /** Whether a range has several owners, or holds an entry with several names. Call {@link #ranges} first. */
    public boolean isShared(ByteRange range) {
        return index.claimsIn(range).size() > 1 || index.isReachedTwice(range.start());
    }
}
