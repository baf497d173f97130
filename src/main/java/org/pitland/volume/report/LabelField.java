package org.pitland.volume.report;

/**
 * One of a volume's names that can be changed.
 *
 * @param key as an editor takes it; every volume has the key {@code label}
 */
public record LabelField(String key, String title, String value) {}
