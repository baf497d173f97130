package org.pitland.container;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;

/**
 * The ddrescue map beside a file that is being written. A copy of a damaged dump needs one, since nothing in its bytes
 * shows what is lost. A map that was made for another file must not be taken for the copy's.
 */
public final class CopyMap {
    /** ddrescue drops this line when it goes on with a map, so a map that has it holds nobody's work. */
    private static final String HEADING = "# Mapfile. Created by Pitland\n";

    private final Path map;
    private final Path shared;
    private final Content copy;

    public CopyMap(Path target, Content copy) throws IOException {
        Path file = Files.exists(target) ? target.toRealPath() : target;
        map = RescueMaps.ownMapOf(file);
        shared = RescueMaps.sharedMapOf(file, String.valueOf(target.getFileName()));
        this.copy = copy;
    }

    /** Fails if a file is in the way of the copy's map, or would make sound sectors of the copy count as lost. */
    public void check(List<ByteRange> lost) throws IOException {
        boolean taken = Files.exists(map, LinkOption.NOFOLLOW_LINKS) && !isOurs();
        if (taken && !lost.isEmpty()) {
            throw new RefusedException("the copy has lost sectors, which must be listed in " + map
                    + ", but that file exists; move it away, or choose another name");
        }
        Path found = taken ? map : shared;
        if (lost.isEmpty()
                && (taken || RescueMaps.fitting(shared, copy).isPresent())
                && RescueMaps.listsUnread(found, copy)) {
            throw new RefusedException(found
                    + " lists lost sectors, and would be taken for the copy's map; move it away, or choose"
                    + " another name");
        }
    }

    /** Lists the sorted lost ranges, if any. This comes before the copy takes its name, so that it is never without its map. */
    public void write(List<ByteRange> lost) throws IOException {
        if (lost.isEmpty()) {
            return;
        }
        check(lost);
        String text = HEADING + new MapFile(ByteRange.subtract(List.of(copy.whole()), lost), copy.size()).text();
        Files.writeString(
                map, text, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.SYNC);
    }

    /** Removes the map of an earlier copy, once a copy without losses has replaced that. */
    public void removeStale() throws IOException {
        if (isOurs()) {
            Files.delete(map);
        }
    }

    private boolean isOurs() throws IOException {
        if (!Files.isRegularFile(map, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        try (InputStream text = Files.newInputStream(map)) {
            return new String(text.readNBytes(HEADING.length()), StandardCharsets.US_ASCII).equals(HEADING);
        }
    }
}
