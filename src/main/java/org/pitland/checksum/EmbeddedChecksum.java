package org.pitland.checksum;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.pitland.io.Progress;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;

/** A checksum that is stored among an image's own bytes, and covers the image or a part of it. */
public interface EmbeddedChecksum {
    /** Such as "the implanted MD5". */
    String title();

    /** Why the checksum cannot be renewed, if it cannot. {@link #renew} then removes it. */
    default Optional<String> loss() {
        return Optional.empty();
    }

    void renew(Progress progress) throws IOException;

    /** Those that an image has, in the order in which they must be renewed. The implanted MD5 covers the others. */
    static List<EmbeddedChecksum> in(OverlayDevice device, Volume volume) throws IOException {
        OptionalLong session = volume.layout().isoSession();
        Optional<IsoImage> iso = session.isPresent() ? IsoImage.read(device, session.getAsLong()) : Optional.empty();
        return iso.isEmpty()
                ? List.of()
                : Stream.concat(XorrisoTags.in(iso.get()).stream(), ImplantedMd5.in(iso.get()).stream())
                        .toList();
    }
}
