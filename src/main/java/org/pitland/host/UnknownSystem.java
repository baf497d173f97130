package org.pitland.host;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;

/** A system of which Pitland knows only what Java tells. It has no devices that Pitland could write to. */
final class UnknownSystem implements HostSystem {
    @Override
    public Optional<HostDevice> deviceAt(Path path) {
        return Optional.empty();
    }

    @Override
    public boolean isInUse(Path path) {
        return false;
    }

    @Override
    public boolean isLockedOtherwise(Path path) {
        return false;
    }

    @Override
    public Optional<String> otherUserOf(Path device) {
        return Optional.empty();
    }

    @Override
    public void makeHoles(Path file, List<ByteRange> ranges) {}

    @Override
    public Optional<Path> inputTerminal() {
        return Optional.empty();
    }
}
