package org.pitland.commit;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.pitland.io.FileDevice;
import org.pitland.text.NumberedName;

/**
 * The journals of devices. They are kept in the home folder, since {@code /dev} does not survive a restart. A stick may
 * come back under another name, and another stick may take its name, so a journal is found by the content that it fits.
 */
final class DeviceJournals {
    private DeviceJournals() {}

    static Path folder() {
        return Path.of(System.getProperty("user.home"), ".local", "state", "pitland");
    }

    /** The journal of the medium in a device if it has one, and otherwise the path that its next journal is to have. */
    static Path find(Path device) throws IOException {
        List<Path> journals = new ArrayList<>();
        if (Files.isDirectory(folder())) {
            try (DirectoryStream<Path> all = Files.newDirectoryStream(folder(), "*" + Journal.SUFFIX)) {
                all.forEach(journals::add);
            }
        }
        Path own = Journal.pathFor(device);
        // The journal that has this device's name is the likeliest, should two media be alike.
        journals.sort(
                Comparator.comparing((Path journal) -> !journal.equals(own)).thenComparing(Comparator.naturalOrder()));
        try (FileDevice medium = FileDevice.openForReading(device)) {
            for (Path path : journals) {
                Optional<Journal> journal = Journal.open(path);
                if (journal.isPresent() ? journal.get().belongsTo(medium) : path.equals(own)) {
                    return path;
                }
            }
        }
        return own.resolveSibling(NumberedName.firstFree(
                String.valueOf(own.getFileName()), name -> Files.exists(own.resolveSibling(name))));
    }
}
