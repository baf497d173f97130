package org.pitland.io;

/** Is told how far long work has come, and may stop it. */
@FunctionalInterface
public interface Progress {
    Progress NONE = (step, done, total) -> {};

    /**
     * Called often, on the working thread.
     *
     * @param total in the same unit as {@code done}, or 0 while it is unknown
     * @throws CancelledException to stop the work, which then leaves the image as it was
     */
    void update(String step, long done, long total) throws CancelledException;
}
