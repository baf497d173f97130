package org.pitland.container;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.pitland.io.BlockDevice;

/**
 * A CD's data track, without its pregap.
 *
 * @param address the sector of the disc at which the list of tracks puts it
 */
record DataTrack(long address, RawSectors sectors) {
    /**
     * The ways to read a disc: from each data track on, with the later tracks at their distances on the disc. A volume
     * can reach into later tracks, as a Video CD's does.
     */
    static List<BlockDevice> discsOf(List<DataTrack> tracks) throws IOException {
        List<BlockDevice> discs = new ArrayList<>();
        for (int first = 0; first < tracks.size(); first++) {
            List<JoinedDevice.Part> parts = new ArrayList<>();
            long end = 0;
            for (DataTrack track : tracks.subList(first, tracks.size())) {
                long start = Math.max(end, track.distanceFrom(tracks.get(first)) * RawSectors.DATA);
                parts.add(new JoinedDevice.Part(start, track.sectors));
                end = start + track.sectors.size();
            }
            discs.add(new JoinedDevice(parts));
        }
        return discs;
    }

    /** Raw sectors know their own addresses. Those count, since lists of tracks often leave out a gap. */
    private long distanceFrom(DataTrack first) throws IOException {
        OptionalLong own = sectors.address();
        OptionalLong firsts = first.sectors.address();
        return own.isPresent() && firsts.isPresent() && own.getAsLong() > firsts.getAsLong()
                ? own.getAsLong() - firsts.getAsLong()
                : address - first.address;
    }
}
