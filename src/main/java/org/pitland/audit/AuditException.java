package org.pitland.audit;

import java.io.IOException;

/** The audit has found that an edit did something other than it was asked to. That is a fault in Pitland. */
public final class AuditException extends IOException {
    private static final long serialVersionUID = 1;

    AuditException(String fault) {
        super("nothing was written, because the audit before saving failed: " + fault
                + ". This is a fault in Pitland, not in your image; please report it");
    }

    static void check(boolean holds, String fault) throws AuditException {
        if (!holds) {
            throw new AuditException(fault);
        }
    }
}
