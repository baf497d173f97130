package org.pitland.volume.report;

/**
 * A volume at a glance.
 *
 * @param format with its revision, such as "UDF 2.01"
 * @param extension what the names of such images usually end in, without the dot
 * @param capacity bytes that files and their structures may take
 */
public record Summary(String label, String format, String extension, int blockSize, long capacity, long free) {
    public static final String USUAL_EXTENSION = "iso";

    /** Whether the tree's names are bytes in a code page that the image does not record. */
    public boolean namesNeedCodePage() {
        return format.startsWith("ISO 9660") && !format.contains("Joliet");
    }
}
