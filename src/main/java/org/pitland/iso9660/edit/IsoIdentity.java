package org.pitland.iso9660.edit;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.layout.ValueField;

/**
 * What names an ISO 9660 volume besides its label. Linux and GRUB make the volume's UUID of its time of modification, and
 * many discs find themselves by that.
 */
public final class IsoIdentity {
    /** The times of creation and of modification come first. */
    private static final int TIMES_COPIED = 2;

    private static final List<Function<IsoDescriptor, ValueField<String>>> TEXTS =
            List.of(form -> form.systemId, form -> form.publisher, form -> form.preparer);

    private IsoIdentity() {}

    /** Gives a new image another's times, and its system, publisher and preparer where the new one names none. */
    public static void copy(IsoImage from, IsoImage to) throws IOException {
        Hierarchy source = from.primary();
        for (Hierarchy hierarchy : to.hierarchies()) {
            IsoDescriptor form = hierarchy.form();
            for (Bytes descriptor : hierarchy.descriptors().values()) {
                for (int i = 0; i < TIMES_COPIED; i++) {
                    form.times
                            .get(i)
                            .in(descriptor)
                            .put(0, source.form().times.get(i).in(source.descriptor()));
                }
                for (Function<IsoDescriptor, ValueField<String>> field : TEXTS) {
                    if (field.apply(form).get(descriptor).isBlank()) {
                        field.apply(form)
                                .set(descriptor, field.apply(source.form()).get(source.descriptor()));
                    }
                }
            }
            hierarchy.writeDescriptors(to.device());
        }
    }
}
