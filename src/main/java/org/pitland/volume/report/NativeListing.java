package org.pitland.volume.report;

import java.io.IOException;
import java.util.List;
import org.pitland.volume.entry.Entry;

/** A volume as its own system shows it, such as a Commodore drive's directory. */
public interface NativeListing {
    List<String> linesOf(Entry folder) throws IOException;

    /** What the format records of an entry besides the usual attributes. */
    List<Report.Fact> factsOf(Entry entry) throws IOException;
}
