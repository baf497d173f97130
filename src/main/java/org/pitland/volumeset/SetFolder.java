package org.pitland.volumeset;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pitland.commit.ImageFile;
import org.pitland.container.FileSource;
import org.pitland.container.ImageSource;
import org.pitland.io.FileDevice;
import org.pitland.overlay.Overlay;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.UdfProbe;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.volume.NotAnImageException;
import org.pitland.volume.VolumeChoice;

/** The images in a folder that make up a volume set. Files that hold no UDF volume are passed over. */
public final class SetFolder {
    /** One member. Its file is empty if the member is missing. */
    public record Image(int number, String label, Optional<Path> file) {}

    private final NavigableMap<Integer, VolumeSetMember> members = new TreeMap<>();
    private final Map<Integer, Path> files = new TreeMap<>();

    private final Path folder;

    private SetFolder(Path folder) {
        this.folder = folder;
    }

    /** Fails, with the reason, if the folder holds no set, or a volume that does not belong to it. */
    public static SetFolder in(Path folder) throws IOException {
        Map<Path, VolumeSetMember> found = new LinkedHashMap<>();
        List<Path> strangers = new ArrayList<>();
        for (Path file : filesIn(folder)) {
            sessionIn(file)
                    .ifPresent(session -> VolumeSetMember.of(session, 0)
                            .ifPresentOrElse(member -> found.put(file, member), () -> strangers.add(file)));
        }
        if (found.isEmpty()) {
            throw new NotAnImageException(folder + ": this is a folder, and neither an image nor a volume set");
        }
        if (!strangers.isEmpty()) {
            throw refusal(strangers.get(0), "it is a volume of its own, not a member of this set");
        }
        Function<VolumeSetMember, List<Object>> kind = member ->
                List.of(member.setIdentifier(), member.session().disc().blockSize());
        Map<List<Object>, Long> votes =
                found.values().stream().collect(Collectors.groupingBy(kind, Collectors.counting()));
        VolumeSetMember typical = Collections.max(
                found.values(), Comparator.comparing(member -> votes.getOrDefault(kind.apply(member), 0L)));
        SetFolder set = new SetFolder(folder);
        for (Map.Entry<Path, VolumeSetMember> entry : found.entrySet()) {
            set.admit(entry.getKey(), entry.getValue(), typical);
        }
        return set;
    }

    private void admit(Path file, VolumeSetMember member, VolumeSetMember typical) throws IOException {
        int blockSize = member.session().disc().blockSize();
        if (blockSize != typical.session().disc().blockSize()) {
            throw refusal(
                    file,
                    "its block size is " + blockSize + ", but the set's is "
                            + typical.session().disc().blockSize());
        }
        if (!member.setIdentifier().equals(typical.setIdentifier())) {
            throw refusal(
                    file,
                    "it is a member of another set, '" + member.setIdentifier() + "', not of '"
                            + typical.setIdentifier() + "'");
        }
        Path twin = files.putIfAbsent(member.number(), file);
        if (twin != null) {
            throw refusal(file, "it is a duplicate: member " + member.number() + " is also " + twin.getFileName());
        }
        members.put(member.number(), member);
    }

    private static IOException refusal(Path file, String reason) {
        return new FileSystemException(file.toString(), null, reason + "; move it out of the folder");
    }

    public static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> listing = Files.list(folder)) {
            return listing.filter(file -> Files.isRegularFile(file)
                            && !file.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList();
        }
    }

    /**
     * The UDF session in a file, if it has one. The file is closed again, so only the session's descriptors can be
     * used.
     */
    public static Optional<Session> sessionIn(Path file) throws IOException {
        try (FileDevice saved = FileDevice.openForReading(file);
                Overlay device = new Overlay(saved)) {
            return UdfProbe.startsAsUdf(device) ? SessionSearch.find(device, VolumeChoice.NEWEST) : Optional.empty();
        }
    }

    /** Whether a file is a member of a set. */
    public static boolean isMember(Path file) throws IOException {
        return Files.isRegularFile(file)
                && sessionIn(file)
                        .flatMap(session -> VolumeSetMember.of(session, 0))
                        .isPresent();
    }

    /** Whether a folder is evidently a set's, rather than a tree of files. */
    public static boolean isSet(Path folder) throws IOException {
        for (Path file : filesIn(folder)) {
            if (file.getFileName().toString().matches("volume-\\d+\\.img") && isMember(file)) {
                return true;
            }
        }
        return false;
    }

    public VolumeSetMember highest() {
        return requireNonNull(members.lastEntry()).getValue();
    }

    public boolean isStandalone() {
        return highest().isStandalone();
    }

    public boolean isComplete() {
        return VolumeSetMember.missingAmong(members.values()).isEmpty();
    }

    public String identifier() {
        return highest().setIdentifier();
    }

    /** All members by number, the missing too. The last is the root. */
    public List<Image> images() {
        return Stream.concat(
                        members.values().stream()
                                .map(member -> new Image(
                                        member.number(),
                                        member.label(),
                                        Optional.ofNullable(files.get(member.number())))),
                        VolumeSetMember.missingAmong(members.values()).stream()
                                .map(number -> new Image(
                                        number, highest().labelOf(number).orElse(""), Optional.empty())))
                .sorted(Comparator.comparingInt(Image::number))
                .toList();
    }

    public Path folder() {
        return folder;
    }

    /**
     * Opens the members as one device. They lie in order of their numbers, except that a spanning set's root comes
     * first.
     */
    public ImageSource open(boolean readOnly) throws IOException {
        List<Path> ordered = new ArrayList<>(files.values());
        Collections.rotate(ordered, isStandalone() ? 0 : 1);
        return new FileSource(folder, ImageFile.openSet(folder, ordered, readOnly), readOnly);
    }
}
