package org.pitland.ops.transfer;

import java.util.List;
import org.pitland.volume.Volume;
import org.pitland.volumeset.StandaloneSet;

/** A standalone set lists only the files of the members that are there, so a copy of its folders may lack some unseen. */
public final class MissingMembers {
    private MissingMembers() {}

    /** A loss for each member of a standalone set that is missing. */
    public static List<Notice> of(Volume volume) {
        return volume instanceof StandaloneSet set
                ? set.absences().stream()
                        .map(absence -> new Notice("", absence.message() + ", so its files are left out", true))
                        .toList()
                : List.of();
    }
}
