package org.pitland.document;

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
import org.pitland.block.FileDevice;
import org.pitland.block.ImageFile;
import org.pitland.udf.disc.Member;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.Signs;
import org.pitland.volume.FindingLog;
import org.pitland.volume.Selection;

/** The images in a folder that make up a volume set. Files that hold no UDF volume are passed over. */
public final class VolumeSet {
    /** A member's file; or for one that is missing, none. */
    public record Image(int number, String label, Optional<Path> file) {}

    private final NavigableMap<Integer, Member> members = new TreeMap<>();
    private final Map<Integer, Path> files = new TreeMap<>();

    private final Path folder;

    private VolumeSet(Path folder) {
        this.folder = folder;
    }

    /** Fails, with the reason, if the folder holds no set, or a volume that does not belong to it. */
    public static VolumeSet in(Path folder) throws IOException {
        Map<Path, Member> found = new LinkedHashMap<>();
        List<Path> strangers = new ArrayList<>();
        for (Path file : filesIn(folder)) {
            sessionIn(file)
                    .ifPresent(session -> Member.of(session, 0)
                            .ifPresentOrElse(member -> found.put(file, member), () -> strangers.add(file)));
        }
        if (found.isEmpty()) {
            throw new NotAnImageException(folder + ": this is a folder, and neither an image nor a volume set");
        }
        if (!strangers.isEmpty()) {
            throw refusal(strangers.get(0), "it is a volume of its own, not a member of this set");
        }
        Function<Member, List<Object>> kind = member ->
                List.of(member.setIdentifier(), member.session().disc().blockSize());
        Map<List<Object>, Long> votes =
                found.values().stream().collect(Collectors.groupingBy(kind, Collectors.counting()));
        Member typical = Collections.max(
                found.values(), Comparator.comparing(member -> votes.getOrDefault(kind.apply(member), 0L)));
        VolumeSet set = new VolumeSet(folder);
        for (Map.Entry<Path, Member> entry : found.entrySet()) {
            set.admit(entry.getKey(), entry.getValue(), typical);
        }
        return set;
    }

    private void admit(Path file, Member member, Member typical) throws IOException {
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

    static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> listing = Files.list(folder)) {
            return listing.filter(file -> Files.isRegularFile(file)
                            && !file.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList();
        }
    }

    /** Only the descriptors are kept, not the file. */
    static Optional<Session> sessionIn(Path file) throws IOException {
        try (FileDevice device = FileDevice.openForReading(file)) {
            return Signs.announceUdf(device)
                    ? SessionSearch.find(device, Selection.NEWEST, new FindingLog())
                    : Optional.empty();
        }
    }

    /** Whether a file is a member of a set. */
    public static boolean isMember(Path file) throws IOException {
        return Files.isRegularFile(file)
                && sessionIn(file).flatMap(session -> Member.of(session, 0)).isPresent();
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

    Member highest() {
        return requireNonNull(members.lastEntry()).getValue();
    }

    public boolean isStandalone() {
        return highest().standsAlone();
    }

    public boolean isComplete() {
        return Member.missingAmong(members.values()).isEmpty();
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
                        Member.missingAmong(members.values()).stream()
                                .map(number -> new Image(
                                        number, highest().labelOf(number).orElse(""), Optional.empty())))
                .sorted(Comparator.comparingInt(Image::number))
                .toList();
    }

    Path folder() {
        return folder;
    }

    /** The files become surfaces in order of their numbers, but a spanning set's root comes first. */
    ImageFile open(OpenOptions options) throws IOException {
        List<Path> ordered = new ArrayList<>(files.values());
        Collections.rotate(ordered, isStandalone() ? 0 : 1);
        return ImageFile.openSet(folder, ordered, options.readOnly());
    }
}
