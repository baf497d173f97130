package org.pitland.ops.transfer;

/**
 * Something that the user should hear of after an import or an extraction.
 *
 * @param lost true if the command failed at this entry, false if the entry was only adapted or left out on purpose
 */
public record Notice(String subject, String message, boolean lost) {
    @Override
    public String toString() {
        return subject.isEmpty() ? message : subject + ": " + message;
    }
}
