package org.pitland.container;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pitland.io.DamageException;

/** Reads the text of a cue sheet into its files and their tracks. Lines that say nothing about sectors are skipped. */
final class CueText {
    /** A file that the sheet names. Only a binary one can hold data. */
    record File(String name, boolean isBinary, List<Track> tracks) {}

    /** One track. Its indexes count the sectors of its file. */
    static final class Track {
        final boolean isData;
        final int stride;
        /** The sectors before the track that no file holds. */
        long gap;
        /** Where the pregap starts; negative if the file holds none. */
        long index0 = -1;

        long index1;

        private Track(boolean isData, int stride, long gap) {
            this.isData = isData;
            this.stride = stride;
            this.gap = gap;
        }

        long firstSector() {
            return index0 < 0 ? index1 : Math.min(index0, index1);
        }
    }

    private static final int MOST_TRACKS = 99;
    /** The lead-out and lead-in between the first two sessions, and between later ones. A pregap follows. */
    private static final long FIRST_SESSION_GAP = 11_250;

    private static final long LATER_SESSION_GAP = 6750;
    private static final Pattern FILE = Pattern.compile("(?i)FILE\\s+(?:\"([^\"]+)\"|(\\S.{0,255}?))\\s+(\\w+)");
    private static final Pattern TRACK =
            Pattern.compile("(?i)TRACK\\s+\\d+\\s+(?:AUDIO|(CDG)|\\w+/(2048|2336|2352|2448|RAW)|(MODE[12]_RAW))");
    private static final Pattern TIMED =
            Pattern.compile("(?i)(INDEX\\s+(\\d{1,2})|PREGAP|POSTGAP)\\s+(\\d{1,5}):(\\d{1,2}):(\\d{1,2})");
    private static final Pattern SESSION = Pattern.compile("(?i)REM\\s+SESSION\\s+(\\d{1,2})");
    private static final Pattern COMMAND = Pattern.compile("(?i)(FILE|TRACK|INDEX|PREGAP|POSTGAP)\\b");

    private final List<File> files = new ArrayList<>();
    private final List<Track> tracks = new ArrayList<>();
    private long pendingGap;

    private CueText() {}

    static List<File> parse(String text) throws DamageException {
        CueText sheet = new CueText();
        List<String> lines = text.lines().map(String::strip).toList();
        for (int i = 0; i < lines.size(); i++) {
            if (!sheet.take(lines.get(i)) && COMMAND.matcher(lines.get(i)).lookingAt()) {
                throw new DamageException("line " + (i + 1) + " of the cue sheet cannot be understood: "
                        + lines.get(i).substring(0, Math.min(80, lines.get(i).length())));
            }
            if (Math.max(sheet.tracks.size(), sheet.files.size()) > MOST_TRACKS) {
                throw new DamageException("the cue sheet has more than " + MOST_TRACKS + " tracks");
            }
        }
        return sheet.files;
    }

    private boolean take(String line) {
        Matcher match = FILE.matcher(line);
        if (match.matches()) {
            // Only a file beside the sheet counts.
            String name = Objects.requireNonNullElse(match.group(1), String.valueOf(match.group(2)));
            name = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
            files.add(new File(
                    name, match.group(3).toUpperCase(Locale.ROOT).matches("BINARY|MOTOROLA"), new ArrayList<>()));
        } else if (match.usePattern(TRACK).matches() && !files.isEmpty()) {
            String size = String.valueOf(match.group(2));
            int stride = size.matches("\\d+")
                    ? Integer.parseInt(size)
                    : match.group(1) != null ? RawSectors.WITH_SUBCHANNELS : RawSectors.RAW;
            Track track = new Track(match.group(2) != null || match.group(3) != null, stride, pendingGap);
            pendingGap = 0;
            tracks.add(track);
            files.get(files.size() - 1).tracks.add(track);
        } else if (match.usePattern(TIMED).matches() && !tracks.isEmpty()) {
            takeTime(match, tracks.get(tracks.size() - 1));
        } else if (match.usePattern(SESSION).matches()) {
            int session = Integer.parseInt(match.group(1));
            pendingGap += session < 2
                    ? 0
                    : (session == 2 ? FIRST_SESSION_GAP : LATER_SESSION_GAP) + RawSectors.PREGAP_SECTORS;
        } else {
            return false;
        }
        return true;
    }

    private void takeTime(Matcher match, Track track) {
        long sectors = RawSectors.sectorsIn(
                Long.parseLong(match.group(3)), Long.parseLong(match.group(4)), Long.parseLong(match.group(5)));
        // The pregap of a session's first track has been counted with the gap between the sessions.
        boolean startsSession = track.gap >= LATER_SESSION_GAP;
        if (match.group(1).equalsIgnoreCase("POSTGAP")) {
            pendingGap += sectors;
        } else if (match.group(2) == null) {
            track.gap += startsSession ? 0 : sectors;
        } else if (Integer.parseInt(match.group(2)) == 0) {
            track.index0 = sectors;
        } else if (Integer.parseInt(match.group(2)) == 1) {
            track.index1 = sectors;
            List<Track> own = files.get(files.size() - 1).tracks;
            if (!own.contains(track)) {
                // The pregap lies at the end of the file before, and the track itself in this one.
                files.forEach(file -> file.tracks.remove(track));
                own.add(track);
                track.index0 = -1;
            }
            track.gap -= startsSession ? track.index1 - track.firstSector() : 0;
        }
    }
}
