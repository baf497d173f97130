package org.pitland.volume.format;

public final class FormatSettings {
    public static final FormatSettings NONE = new FormatSettings();
}
