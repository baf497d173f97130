package org.pitland.volume.entry;

import java.util.List;

/** How many bytes of a volume an entry takes, its structures included. */
public interface SizeEstimator {
    long ofFile(long size);

    long ofLink(String target);

    long ofFolder(List<String> names);
}
