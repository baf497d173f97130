package org.pitland.udf.descriptor;

import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;

/** The Terminating Descriptor, or terminator, which ends a sequence of descriptors. */
final class TerminatingDescriptor {
    static final Layout LAYOUT = new Layout("Terminating Descriptor", "ECMA-167 3/10.9");
    static final GroupField TAG = Tag.at(LAYOUT);
    static final Field RESERVED = LAYOUT.reserved(16, 496);

    private TerminatingDescriptor() {}
}
