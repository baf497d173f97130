package org.pitland.ops.transfer;

import java.nio.file.FileAlreadyExistsException;

/** A name is taken, and the caller could choose to replace what has it. */
public final class NameTakenException extends FileAlreadyExistsException {
    private static final long serialVersionUID = 1;

    NameTakenException(String path, String reason) {
        super(path, null, reason);
    }
}
