package org.pitland.container;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Mode2;
import org.pitland.io.Progress;

/**
 * The text file that lists a CD rip's files and tracks. It stands for the disc's data tracks.
 *
 * @param maps joins a data file to the map of what ddrescue could not read of it
 */
public record CueSheet(ContainerFormat maps) implements ContainerFormat {
    private static final String EXTENSION = ".cue";
    private static final int MAX_BYTES = 1 << 20;

    @Override
    public List<ImageSource> open(ImageSource sheet, Progress progress) throws IOException {
        if (!sheet.name().toLowerCase(Locale.ROOT).endsWith(EXTENSION)
                || sheet.bytes().size() > MAX_BYTES) {
            return List.of();
        }
        List<CueText.File> files = CueText.parse(TextFiles.read(sheet.bytes()));
        List<CueText.File> withData = files.stream().filter(CueSheet::hasData).toList();
        if (withData.isEmpty()) {
            throw new DamageException(
                    files.stream().allMatch(file -> file.tracks().isEmpty())
                            ? "this cue sheet names no binary file"
                            : "this cue sheet has only audio tracks, which hold no files");
        }
        List<ImageSource> opened = new ArrayList<>();
        try {
            opened.add(firstDataFile(sheet, withData.get(0).name(), progress));
            List<ImageSource> ways = withData.size() == 1 && isOneTrack(withData.get(0))
                    ? List.copyOf(opened)
                    : tracksOf(
                            sheet,
                            files.subList(
                                    files.indexOf(withData.get(0)),
                                    files.lastIndexOf(withData.get(withData.size() - 1)) + 1),
                            opened,
                            progress);
            sheet.close();
            return ways;
        } catch (IOException | RuntimeException e) {
            DecodedSource.closeAll(opened);
            throw e;
        }
    }

    private static boolean hasData(CueText.File file) {
        return file.isBinary()
                && (file.tracks().isEmpty() || file.tracks().stream().anyMatch(track -> track.isData));
    }

    /** Such a file needs no sheet. Its own bytes tell whether it is raw, and if it is not, it can be edited. */
    private static boolean isOneTrack(CueText.File file) {
        return file.tracks().size() < 2
                && file.tracks().stream().allMatch(track -> track.index1 == 0 && track.stride != Mode2.SIZE);
    }

    /** Rips are often renamed, so the sheet's own name is tried too. */
    private ImageSource firstDataFile(ImageSource sheet, String named, Progress progress) throws IOException {
        String stem = sheet.name().substring(0, sheet.name().length() - EXTENSION.length());
        for (String wanted : List.of(named, stem + ".bin", stem + ".img")) {
            Optional<ImageSource> binary = beside(sheet, wanted, progress);
            if (binary.isPresent()) {
                return binary.get();
            }
        }
        throw new DamageException("it names '" + named + "', which is not beside it");
    }

    private Optional<ImageSource> beside(ImageSource sheet, String name, Progress progress) throws IOException {
        Optional<ImageSource> file = sheet.sibling(name);
        try {
            return file.isEmpty()
                    ? file
                    : maps.open(file.get(), progress).stream().findFirst().or(() -> file);
        } catch (IOException e) {
            file.get().close();
            throw e;
        }
    }

    /** Places the data tracks on the disc. {@code opened} holds the first of the files, and gains the others. */
    private List<ImageSource> tracksOf(
            ImageSource sheet, List<CueText.File> files, List<ImageSource> opened, Progress progress)
            throws IOException {
        List<DataTrack> tracks = new ArrayList<>();
        List<ImageSource.Note> notes = new ArrayList<>();
        long address = place(files.get(0), opened.get(0).bytes(), 0, tracks);
        for (CueText.File file : files.subList(1, files.size())) {
            Optional<ImageSource> source =
                    hasData(file) ? beside(sheet, file.name(), progress) : sheet.sibling(file.name());
            if (source.isEmpty()) {
                notes.add(ImageSource.Note.incomplete("'" + file.name()
                        + "' is not beside the cue sheet, so its tracks and all later ones are missing"));
                break;
            }
            opened.add(source.get());
            address = place(file, source.get().bytes(), address, tracks);
        }
        notes.add(ImageSource.Note.container("the image holds the CD tracks of a cue sheet"));
        return DataTrack.discsOf(tracks).stream()
                .<ImageSource>map(disc ->
                        new DecodedSource(List.copyOf(opened), opened.get(0).name(), disc, notes, false))
                .toList();
    }

    /** Adds a file's data tracks, and returns the address after its last track. */
    private static long place(CueText.File file, BlockDevice bytes, long start, List<DataTrack> tracks)
            throws IOException {
        long address = start;
        long offset = 0;
        long sector = 0;
        for (int i = 0; i < file.tracks().size(); i++) {
            CueText.Track track = file.tracks().get(i);
            long end = i + 1 < file.tracks().size()
                    ? file.tracks().get(i + 1).firstSector()
                    : Math.max(track.index1, sector + (bytes.size() - offset) / track.stride);
            if (track.index1 < sector || end < track.index1) {
                throw new DamageException("the cue sheet's indexes in '" + file.name() + "' are out of order");
            }
            address += track.gap;
            if (track.isData && file.isBinary()) {
                ByteRange part = new ByteRange(
                        offset + (track.index1 - sector) * track.stride, (end - track.index1) * track.stride);
                tracks.add(new DataTrack(address + track.index1 - sector, new RawSectors(bytes, part, track.stride)));
            }
            address += end - sector;
            offset += (end - sector) * track.stride;
            sector = end;
        }
        return address;
    }

    /** The cue sheets that lie beside a file and name it. */
    public static List<Path> naming(Path file) throws IOException {
        List<Path> sheets = new ArrayList<>();
        String name = String.valueOf(file.getFileName());
        try (DirectoryStream<Path> beside =
                Files.newDirectoryStream(file.toAbsolutePath().resolveSibling("."), "*.[cC][uU][eE]")) {
            for (Path sheet : beside) {
                if (filesOf(sheet).stream().anyMatch(named -> named.name().equalsIgnoreCase(name))) {
                    sheets.add(sheet);
                }
            }
        }
        return sheets;
    }

    /** Whether a file is a cue sheet that lists audio tracks. */
    public static boolean hasAudio(Path file) throws IOException {
        return filesOf(file).stream().flatMap(named -> named.tracks().stream()).anyMatch(track -> !track.isData);
    }

    /** The files that a cue sheet lists; none if the path leads to no cue sheet. */
    private static List<CueText.File> filesOf(Path sheet) throws IOException {
        if (!sheet.toString().toLowerCase(Locale.ROOT).endsWith(EXTENSION)
                || !Files.isRegularFile(sheet)
                || Files.size(sheet) > MAX_BYTES) {
            return List.of();
        }
        try {
            return CueText.parse(TextFiles.read(Content.of(Files.readAllBytes(sheet))));
        } catch (DamageException noSheet) {
            return List.of();
        }
    }
}
