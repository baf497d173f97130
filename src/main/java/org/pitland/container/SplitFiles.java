package org.pitland.container;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;

/** An image that was cut into NAME.001, NAME.002 and so on. Some programs start with NAME.000. */
public final class SplitFiles implements ContainerFormat {
    private static final Pattern PART = Pattern.compile("(.+\\.)(00[01])");
    private static final int LAST_NUMBER = 999;

    @Override
    public List<ImageSource> open(ImageSource given, Progress progress) throws IOException {
        Matcher name = PART.matcher(given.name());
        if (!name.matches()) {
            return List.of();
        }
        String stem = name.group(1);
        int number = Integer.parseInt(name.group(2));
        List<ImageSource> sources = new ArrayList<>(List.of(given));
        try {
            if (number == 1) {
                given.sibling(nameOf(stem, 0)).ifPresent(first -> sources.add(0, first));
            }
            while (++number <= LAST_NUMBER) {
                Optional<ImageSource> next = given.sibling(nameOf(stem, number));
                if (next.isEmpty()) {
                    break;
                }
                sources.add(next.get());
            }
            Optional<ImageSource> later = given.sibling(nameOf(stem, number + 1));
            if (later.isPresent()) {
                later.get().close();
                throw new DamageException("the part " + nameOf(stem, number) + " is missing");
            }
            return sources.size() == 1 ? List.of() : List.of(joined(sources));
        } catch (IOException | RuntimeException e) {
            DecodedSource.closeAll(sources);
            throw e;
        }
    }

    private static String nameOf(String stem, int number) {
        return stem + String.format(Locale.ROOT, "%03d", number);
    }

    private static ImageSource joined(List<ImageSource> sources) throws IOException {
        List<JoinedDevice.Part> parts = new ArrayList<>();
        long longest = sources.stream()
                .mapToLong(source -> source.bytes().size())
                .max()
                .orElseThrow();
        for (ImageSource source : sources) {
            // All parts but the last are of one size. One that was cut short would shift the bytes after it.
            if (source.bytes().size() < longest && parts.size() + 1 < sources.size()) {
                throw new DamageException("the part " + source.name() + " is shorter than the others; copy it again");
            }
            parts.add(new JoinedDevice.Part(parts.size() * longest, source.bytes()));
        }
        return DecodedSource.ofFile(
                sources,
                new JoinedDevice(parts),
                ImageSource.Note.container("the image is split into " + parts.size() + " files"));
    }
}
