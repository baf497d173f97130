package org.pitland.host;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;

/** A system of which Pitland knows only what Java tells. It has no devices that Pitland could write to. */
sealed class UnknownSystem implements HostSystem permits WindowsSystem {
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

    /** Java cannot even tell a device's size here. */
    @Override
    public boolean isUnusableDevice(Path path) {
        return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
    }

    @Override
    public long firstLockedByte() {
        return 0;
    }

    @Override
    public String withSlashes(String typed) {
        return typed;
    }
}
