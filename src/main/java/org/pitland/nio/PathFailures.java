package org.pitland.nio;

import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.ReadOnlyFileSystemException;

/** Makes the exceptions for which the JDK has no specific class, each with a path and a reason. */
final class PathFailures {
    /** The JDK's class takes no message. */
    private static final class ReadOnlyImageException extends ReadOnlyFileSystemException {
        private static final long serialVersionUID = 1;

        private final String message;

        ReadOnlyImageException(String message) {
            this.message = message;
        }

        @Override
        public String getMessage() {
            return message;
        }
    }

    private PathFailures() {}

    static FileSystemException of(Path path, String reason) {
        return new FileSystemException(path.toString(), null, reason);
    }

    static ReadOnlyFileSystemException readOnly(Path image, String reason) {
        return new ReadOnlyImageException(image + " cannot be changed: " + reason);
    }
}
