package org.pitland.iso9660.edit;

import java.util.List;
import java.util.function.Function;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.ValueField;
import org.pitland.text.OptionException;

/**
 * A text of the volume descriptors that a user can change.
 *
 * @param key the name of the {@code label} command's option
 * @param field finds the text's field in either form of descriptor
 */
public record IsoSetting(String key, String title, Function<IsoDescriptor, ValueField<String>> field) {
    public static final IsoSetting LABEL = new IsoSetting("label", "Label", form -> form.volumeId);
    public static final List<IsoSetting> ALL = List.of(
            LABEL,
            new IsoSetting("organization", "Publisher", form -> form.publisher),
            new IsoSetting("owner", "Data preparer", form -> form.preparer));

    static IsoSetting of(String key) {
        return key.equals("lvid") || key.equals("vid")
                ? LABEL
                : ALL.stream()
                        .filter(setting -> setting.key.equals(key))
                        .findFirst()
                        .orElseThrow(() -> new OptionException("--" + key, "ISO 9660 has no such identifier"));
    }
}
