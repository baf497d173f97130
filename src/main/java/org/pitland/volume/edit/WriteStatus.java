package org.pitland.volume.edit;

import java.util.Optional;
import org.pitland.io.RefusedException;

/**
 * Whether and how a volume may be changed. Each reason is worded to follow "the image cannot be edited: " or the like.
 *
 * @param protection the flags as recorded
 * @param describesPressedDisc whether the flags only describe the disc that is pressed from a mastered image, and so do not stop edits
 * @param isAppendable whether it is a write-once volume that has not been closed
 * @param lastingReadOnlyReason why it cannot be edited even if soft protection is lifted
 * @param repairRefusal why repair must leave it alone
 * @param fixedSizeReason why it can neither grow nor shrink
 * @param editWarning what the user should know before an edit is saved
 */
public record WriteStatus(
        Protection protection,
        boolean describesPressedDisc,
        boolean isWriteOnce,
        boolean isAppendable,
        Optional<String> lastingReadOnlyReason,
        Optional<String> repairRefusal,
        Optional<String> fixedSizeReason,
        Optional<String> editWarning) {
    public static final Optional<String> FIXED_BY_FORMAT = Optional.of("its format has a fixed size");

    /** The status in a format that has neither write protection nor write-once media. */
    public WriteStatus(
            Optional<String> readOnlyReason,
            Optional<String> repairRefusal,
            Optional<String> fixedSizeReason,
            Optional<String> editWarning) {
        this(Protection.NONE, false, false, false, readOnlyReason, repairRefusal, fixedSizeReason, editWarning);
    }

    /** Why the volume cannot be edited now, if it cannot. */
    public Optional<String> readOnlyReason() {
        return lastingReadOnlyReason.or(() -> protection == Protection.SOFT && !describesPressedDisc
                ? Optional.of("it is soft write-protected; lift the protection first")
                : Optional.empty());
    }

    public WriteStatus withReadOnlyReason(Optional<String> reason) {
        return new WriteStatus(
                protection,
                describesPressedDisc,
                isWriteOnce,
                isAppendable,
                reason,
                repairRefusal,
                fixedSizeReason,
                editWarning);
    }

    public void checkResizable() throws RefusedException {
        RefusedException.ifPresent(fixedSizeReason, "the volume cannot change its size: ");
    }
}
