package org.pitland.volume.entry;

import java.util.List;

/** Estimates how many bytes of a volume an entry will take, its structures included. */
public interface SizeEstimator {
    long ofFile(long size);

    long ofLink(String target);

    long ofFolder(List<String> names);
}
