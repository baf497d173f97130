package org.pitland.volume.format;

import java.io.IOException;
import java.util.Map;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;

/**
 * How a new image is made.
 *
 * @param sessionStart the byte at which the new session starts; a new file holds nothing of what lies before it
 * @param inPlace whether it is written into the target, which keeps its other bytes, rather than as a new file
 * @param fitted whether its size follows from its files, so that it may grow if the estimate falls short
 * @param roomy false if the files are expected not to fit the size that was given
 * @param lastStep what is done in the same edit once the files are in
 * @param warnings what the user should know of the result, by the name of the folder that it concerns
 */
public record ImagePlan(
        Blueprint blueprint,
        long sessionStart,
        boolean inPlace,
        boolean fitted,
        boolean roomy,
        LastStep lastStep,
        Map<String, String> warnings) {
    /** Gives the root its attributes, and protects or closes the volume. */
    @FunctionalInterface
    public interface LastStep {
        void apply(VolumeEditor editor, Attributes sourceFolder) throws IOException;
    }
}
