package org.pitland.volume.edit;

import java.io.IOException;
import org.pitland.io.RefusedException;

/** The part of an edit that changes the image's size. */
public interface SizeEditor {
    /** For a format that has no way to change its size. */
    SizeEditor FIXED = new SizeEditor() {
        @Override
        public void setGrowth(boolean allowed) throws IOException {
            if (allowed) {
                throw new RefusedException("this volume cannot grow");
            }
        }

        @Override
        public void resize(long size, boolean moved) throws IOException {
            setGrowth(true);
        }

        @Override
        public boolean hasFreedEnd() {
            return false;
        }
    };

    /** Overrides {@link Limits#growsByItself}. Call it before the first change. */
    void setGrowth(boolean allowed) throws IOException;

    /** Gives the image a size that its data fits without moving. {@code moved} says that data has just been moved. */
    void resize(long size, boolean moved) throws IOException;

    /** Whether the finished edit has freed the end of a mastered image, which is then cut to fit. */
    boolean hasFreedEnd();
}
