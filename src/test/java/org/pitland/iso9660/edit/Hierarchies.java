package org.pitland.iso9660.edit;

import java.util.Map;
import java.util.TreeMap;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.layout.Bytes;

/** The kinds of hierarchy, each as a volume descriptor that belongs to no image. */
enum Hierarchies {
    PLAIN,
    ROCK_RIDGE,
    JOLIET,
    ENHANCED;

    Hierarchy create() {
        boolean supplementary = this == JOLIET || this == ENHANCED;
        Bytes descriptor = IsoDescriptor.create(supplementary ? IsoDescriptor.SUPPLEMENTARY : IsoDescriptor.PRIMARY);
        IsoDescriptor.VERSION.set(descriptor, this == ENHANCED ? 2 : 1);
        IsoDescriptor.SINGLE_BYTE.escapes.set(descriptor, this == JOLIET ? "%/E" : "");
        return new Hierarchy(new TreeMap<>(Map.of(16L, descriptor)), 0, this == ROCK_RIDGE ? 0 : -1);
    }
}
