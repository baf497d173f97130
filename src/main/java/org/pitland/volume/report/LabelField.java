package org.pitland.volume.report;

/**
 * One of a volume's names that can be changed.
 *
 * @param key for {@link VolumeEditor#changeLabels}; {@code label} is always there
 */
public record LabelField(String key, String title, String value) {}
