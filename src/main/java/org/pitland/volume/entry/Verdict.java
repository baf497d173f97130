package org.pitland.volume.entry;

/**
 * How far the bytes of a recovered file can be trusted.
 *
 * @param reason why the file is not whole, in words; empty if it is
 */
public record Verdict(State state, String reason) {
    public static final Verdict WHOLE = new Verdict(State.WHOLE, "");

    /** From the best to the worst. */
    public enum State {
        /** The file's place is proven, all its blocks are there, and nothing suggests that any was written since. */
        WHOLE,
        /** Its bytes may be right, but that cannot be shown. */
        UNSURE,
        /** Some of its bytes are known to be missing, or to be another file's. */
        PARTIAL
    }

    public static Verdict unsure(String reason) {
        return new Verdict(State.UNSURE, reason);
    }

    public static Verdict partial(String reason) {
        return new Verdict(State.PARTIAL, reason);
    }

    public boolean isWhole() {
        return state == State.WHOLE;
    }

    /** The worse of two verdicts; of equal ones, this. */
    public Verdict and(Verdict other) {
        return other.state.compareTo(state) > 0 ? other : this;
    }

    public Verdict unsureIf(boolean doubt, String why) {
        return doubt ? and(unsure(why)) : this;
    }

    public Verdict partialIf(boolean loss, String why) {
        return loss ? and(partial(why)) : this;
    }
}
