package org.pitland.udf.descriptor;

import org.pitland.layout.Layout;

/** The Terminal Entry, which says that an ICB has no further entries. */
final class TerminalEntry {
    static final Layout LAYOUT = new Layout("Terminal Entry", "ECMA-167 4/14.8");

    static {
        IcbTag.head(LAYOUT);
    }

    private TerminalEntry() {}
}
