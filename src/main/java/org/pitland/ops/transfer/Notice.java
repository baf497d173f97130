package org.pitland.ops.transfer;

/**
 * Something that the user should hear of after an import or extraction.
 *
 * @param lost true where an entry was left out or is incomplete, false where it was only adapted
 */
public record Notice(String subject, String message, boolean lost) {
    @Override
    public String toString() {
        return subject + ": " + message;
    }
}
