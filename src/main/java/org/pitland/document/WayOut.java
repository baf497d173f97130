package org.pitland.document;

import java.io.IOException;
import org.pitland.bridge.BridgeVolume;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.structure.StructureIndex;

/** Says what can be done about a damaged image. */
public final class WayOut {
    private static final String ISO = "--tree iso reads its ISO 9660 side";
    private static final String REPAIR = "'pitland check --repair' may mend it";
    private static final String RECOVER = "'pitland recover' copies out what is left";

    private WayOut() {}

    /** Whether some part of the tree cannot be read. This walks all of it, so ask only after a failure. */
    public static boolean isNeeded(Document document) throws IOException {
        return StructureIndex.complete(document.volume().layout())
                .firstUnreadable()
                .isPresent();
    }

    /** For an image that opens, but of which something could not be read. */
    public static String of(Document document) throws IOException {
        Volume volume = document.volume();
        boolean hasIsoSide = document.choice().tree().orElse(VolumeChoice.Tree.UDF) == VolumeChoice.Tree.UDF
                && volume instanceof BridgeVolume;
        boolean mendable =
                (volume instanceof BridgeVolume || volume.layout().isoSession().isEmpty())
                        && volume.writeStatus().repairRefusal().isEmpty();
        return listed(hasIsoSide, mendable);
    }

    /** For an image whose volume does not open. */
    static String ofUnopened(OverlayDevice image, VolumeChoice choice) throws IOException {
        boolean mendable = false;
        boolean hasIsoSide = false;
        try {
            mendable = Formats.checkDamaged(image, choice, Progress.NONE).stream()
                    .flatMap(result -> result.findings().stream())
                    .anyMatch(finding -> finding.fix().isPresent());
            hasIsoSide = Formats.search(image, choice.withTree(VolumeChoice.Tree.ISO))
                    .isPresent();
        } catch (UnreadableException noWayThere) {
            // Recovery is always left.
        }
        return listed(hasIsoSide, mendable);
    }

    private static String listed(boolean hasIsoSide, boolean mendable) {
        return (hasIsoSide ? ISO + ", " : "")
                + (mendable ? REPAIR + ", " : "")
                + (hasIsoSide || mendable ? "and " : "")
                + RECOVER;
    }

    /** Whether a message names a way out already. */
    public static boolean isIn(String message) {
        return message.contains("'pitland recover'");
    }
}
