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

    /** The field in the primary volume descriptor. */
    public ValueField<String> primaryField() {
        return field.apply(IsoDescriptor.SINGLE_BYTE);
    }

    /** The setting for a key. UDF's keys for its two labels are also taken to mean the label. */
    static IsoSetting of(String key) {
        String own = key.equals("lvid") || key.equals("vid") ? LABEL.key : key;
        return ALL.stream()
                .filter(setting -> setting.key.equals(own))
                .findFirst()
                .orElseThrow(() -> new OptionException("--" + key, "ISO 9660 has no such identifier"));
    }
}
