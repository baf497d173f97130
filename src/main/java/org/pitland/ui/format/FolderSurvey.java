package org.pitland.ui.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pitland.io.CancelledException;
import org.pitland.ops.create.BootFiles;
import org.pitland.ops.create.Formatters;
import org.pitland.text.Sizes;
import org.pitland.ui.model.FolderSizes;

/** What a folder holds, and what kind of image that suggests. */
record FolderSurvey(String label, FolderSizes.Totals totals, Purpose purpose, BootFiles boot) {
    /** What UDF's volume identifier holds of a name that needs two bytes for each character. */
    private static final int LONGEST_WIDE_LABEL = 15;

    private static final int LONGEST_LABEL = 30;
    private static final int LONGEST_COMMODORE_LABEL = 16;
    private static final Pattern COMMODORE_FILE = Pattern.compile("(?is).*\\.(prg|seq|usr|rel|cvt)");

    static FolderSurvey of(Path folder, BooleanSupplier cancelled) throws IOException {
        Path real = folder.toRealPath();
        FolderSizes.Totals totals = FolderSizes.Totals.NONE;
        boolean commodore = true;
        try (Stream<Path> paths = Files.walk(real)) {
            for (Iterator<Path> rest = paths.skip(1).iterator(); rest.hasNext(); ) {
                if (cancelled.getAsBoolean()) {
                    throw new CancelledException();
                }
                Path path = rest.next();
                BasicFileAttributes file =
                        Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
                totals = totals.plus(
                        file.isDirectory()
                                ? new FolderSizes.Totals(0, 1, 0)
                                : new FolderSizes.Totals(1, 0, file.size()));
                commodore &= COMMODORE_FILE.matcher(path.toString()).matches();
            }
        }
        BootFiles boot = BootFiles.foundIn(real);
        boolean cloudInit = Files.exists(real.resolve("user-data")) && Files.exists(real.resolve("meta-data"));
        boolean seed = cloudInit
                || Stream.of("autounattend.xml", "Autounattend.xml", "ks.cfg")
                        .map(real::resolve)
                        .anyMatch(Files::exists);
        Purpose purpose = Formatters.mediumFor(real)
                .flatMap(Purpose::forMedium)
                .or(() ->
                        boot.isEmpty() ? Optional.of(Purpose.SEED).filter(any -> seed) : Optional.of(Purpose.INSTALLER))
                .orElse(commodore && totals.files() > 0 ? Purpose.COMMODORE : discFor(totals.bytes()));
        String name = String.valueOf(
                Objects.requireNonNullElse(folder.toAbsolutePath().normalize().getFileName(), ""));
        if (purpose == Purpose.SEED) {
            // cloud-init and Anaconda find their disc by these labels.
            name = cloudInit ? "cidata" : Files.exists(real.resolve("ks.cfg")) ? "OEMDRV" : name;
        }
        int longest = purpose == Purpose.COMMODORE
                ? LONGEST_COMMODORE_LABEL
                : name.chars().allMatch(c -> c <= 0xFF) ? LONGEST_LABEL : LONGEST_WIDE_LABEL;
        return new FolderSurvey(
                name.substring(0, Math.min(name.length(), longest)).replaceFirst("\\p{Cs}$", ""),
                totals,
                purpose,
                boot);
    }

    private static Purpose discFor(long bytes) {
        return bytes <= Sizes.parse("cd")
                ? Purpose.DATA_CD
                : bytes <= Sizes.parse("dvd-dl")
                        ? Purpose.DATA_DVD
                        : bytes <= Sizes.parse("bd-xl") ? Purpose.BLU_RAY : Purpose.HARD_DISK;
    }
}
