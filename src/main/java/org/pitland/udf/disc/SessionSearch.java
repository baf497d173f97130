package org.pitland.udf.disc;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PrimaryVolumeDescriptor;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.volume.VolumeChoice;

/**
 * Finds the sessions of an image, and its block size.
 *
 * <p>An image file has no list of tracks, so the search starts from the end. It scans back to the last anchor or
 * virtual allocation table, works out from that where the session starts, and reads the session's anchors and
 * descriptors. An earlier session is found in the same way, from the sector before the later session's start. If the
 * scan finds nothing, the session is taken to start at sector 0.
 */
public final class SessionSearch {
    /** A disc that is not closed yet may have its only anchor this many sectors after the start (UDF 6.11.2). */
    private static final int OPEN_ANCHOR = 512;

    /** How many recorded sectors may follow a session's last anchor or table. */
    private static final int TAIL_SECTORS = 1024;

    private static final int MAX_SESSIONS = 1024;

    private final Disc disc;

    private SessionSearch(Disc disc) {
        this.disc = disc;
    }

    /**
     * The session that the caller has chosen, by default the newest. Every block size is tried unless one is given. The
     * session's disc starts with an empty log of findings.
     */
    public static Optional<Session> find(OverlayDevice device, VolumeChoice choice) throws IOException {
        Session best = null;
        // Round 0 tries only block sizes that have an anchor at a standard sector, which is cheap to tell.
        // Round 1 scans the end of the image at every block size.
        for (int round = 0; round < 2 && best == null; round++) {
            for (int size = Disc.MIN_BLOCK_SIZE; size <= Disc.MAX_BLOCK_SIZE; size *= 2) {
                SessionSearch search = new SessionSearch(new Disc(device, size));
                if (choice.blockSize().orElse(size) == size && search.isWorthTrying(choice, round)) {
                    Session session = search.select(choice).orElse(null);
                    if (session != null && (best == null || LIKELIEST.compare(session, best) > 0)) {
                        best = session;
                    }
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** Ranks sessions of different block sizes, since reformatting can leave an old volume's descriptors behind. */
    private static final Comparator<Session> LIKELIEST = Comparator.comparing(
                    (Session session) -> session.recognition().announcesUdf())
            .thenComparing(session -> session.hasAnchorAt(session.last()))
            .thenComparing(session -> session.primaryVolume()
                    .map(primary -> Timestamp.read(PrimaryVolumeDescriptor.RECORDED.in(primary.bytes())))
                    .orElse(Instant.MIN));

    private boolean isWorthTrying(VolumeChoice choice, int round) throws IOException {
        return round > 0
                || !anchorsAtFixedPlaces(choice.startBlock().orElse(0), lastSector(choice))
                        .isEmpty();
    }

    private long lastSector(VolumeChoice choice) {
        return Math.min(disc.last(), choice.lastBlock().orElse(Long.MAX_VALUE));
    }

    private Optional<Session> select(VolumeChoice choice) throws IOException {
        long last = lastSector(choice);
        Optional<Session> newest = endingAt(last);
        if (choice.startBlock().isEmpty()) {
            return newest;
        }
        long start = choice.startBlock().getAsLong();
        if (newest.isPresent()) {
            for (Session session : withEarlier(newest.get())) {
                if (session.start() == start) {
                    return Optional.of(session);
                }
            }
        }
        return open(start, last, List.of());
    }

    /**
     * The sessions before a given session, newest first. Damage in them is not reported as damage of the given session.
     */
    public static List<Session> before(Session session) throws IOException {
        Disc unlogged = new Disc(session.disc().device(), session.disc().blockSize());
        List<Session> all = new SessionSearch(unlogged).withEarlier(session);
        return all.subList(1, all.size());
    }

    /** A session and all earlier sessions, newest first. */
    private List<Session> withEarlier(Session newest) throws IOException {
        List<Session> sessions = new ArrayList<>(List.of(newest));
        for (Session later = newest; later.start() > 0 && sessions.size() < MAX_SESSIONS; ) {
            later = endingAt(later.start() - 1).orElse(null);
            if (later == null) {
                break;
            }
            sessions.add(later);
        }
        return sessions;
    }

    private Optional<Session> endingAt(long last) throws IOException {
        BackwardScan scan = new BackwardScan(disc, last, 0);
        for (int seen = 0; seen < TAIL_SECTORS && scan.advance(); seen++) {
            Optional<Session> session = Optional.empty();
            if (Tag.isIntact(DescriptorType.ANCHOR, scan.bytes(), scan.sector())) {
                SectorDescriptor anchor = new SectorDescriptor(
                        scan.sector(), DescriptorType.ANCHOR, scan.bytes().copy());
                session = open(startOfSessionWith(anchor), last, List.of(anchor));
            } else if (mayBeVatEntry(scan.bytes())) {
                long start = startBefore(scan.sector() - Tag.LOCATION.get(scan.bytes()));
                session = start > 0 ? open(start, last, List.of()).filter(Session::isSequential) : session;
            }
            if (session.isPresent()) {
                return session;
            }
        }
        return open(0, last, List.of());
    }

    /** Whether a sector holds an intact file entry with a file type that a virtual allocation table can have. */
    public static boolean mayBeVatEntry(Bytes sector) {
        int type = IcbTag.fileType(sector);
        return (type == FileType.VAT || type == FileType.UNSPECIFIED)
                && FileEntry.formOf(sector).isPresent()
                && Tag.hasValidCrc(sector);
    }

    /**
     * The start of the session that a closing anchor belongs to. The session's first anchor points to the same main
     * sequence, lies near that sequence, and has a recognition sequence before it.
     */
    private long startOfSessionWith(SectorDescriptor anchor) throws IOException {
        List<SectorDescriptor> first = anchorsAtFixedPlaces(0, -1);
        if (!first.isEmpty() && pointsAlike(first.get(0), anchor)) {
            return 0;
        }
        long main = SectorExtent.LOCATION.get(AnchorPointer.MAIN.in(anchor.bytes()));
        for (long sector = Math.max(0, main - OPEN_ANCHOR); sector <= main + OPEN_ANCHOR; sector++) {
            long start = startIfFirstAnchor(sector);
            if (start >= 0 && pointsAlike(disc.descriptorAt(sector).orElseThrow(), anchor)) {
                return start;
            }
        }
        // With the first anchor gone, the recognition sequence shows the start.
        for (long start = main; start > 0 && main - start <= AnchorPointer.DISTANCE; start--) {
            if (startsSession(start)) {
                return start;
            }
        }
        return 0;
    }

    /** The start of the session whose partition starts at a sector. */
    private long startBefore(long partitionStart) throws IOException {
        for (long sector = partitionStart; sector > 0 && partitionStart - sector <= TAIL_SECTORS; sector--) {
            long start = startIfFirstAnchor(sector);
            if (start >= 0) {
                return start;
            }
        }
        return 0;
    }

    /** The start of the session whose first anchor is at a sector; -1 if no such anchor is there. */
    private long startIfFirstAnchor(long sector) throws IOException {
        if (anchorAt(sector).filter(SectorDescriptor::isIntact).isPresent()) {
            for (long start : List.of(sector - AnchorPointer.DISTANCE, sector - OPEN_ANCHOR)) {
                if (start >= 0 && startsSession(start)) {
                    return start;
                }
            }
        }
        return -1;
    }

    /**
     * Whether a session starts at a sector. The end of a recognition sequence announces UDF just as the whole does, so
     * no recognition descriptor may precede the sequence.
     */
    private boolean startsSession(long start) throws IOException {
        RecognitionSequence recognition = RecognitionSequence.read(disc, start);
        long before = start - recognition.stride() / disc.blockSize();
        return recognition.announcesUdf()
                && (start == 0
                        || RecognitionSequence.read(disc, before).identifiers().isEmpty());
    }

    private static boolean pointsAlike(SectorDescriptor one, SectorDescriptor other) {
        return AnchorPointer.MAIN.in(one.bytes()).sameAs(AnchorPointer.MAIN.in(other.bytes()));
    }

    /**
     * Reads a session, trying each anchor in turn. {@code closing} holds the anchor that the scan from the end met, if
     * any.
     */
    private Optional<Session> open(long start, long last, List<SectorDescriptor> closing) throws IOException {
        List<SectorDescriptor> anchors = anchorsAtFixedPlaces(start, last);
        for (SectorDescriptor anchor : closing) {
            for (long sector : List.of(anchor.sector() - AnchorPointer.DISTANCE, anchor.sector())) {
                boolean known = anchors.stream().anyMatch(other -> other.sector() == sector);
                // Some writers pad with a run of anchors. If the last sector has an anchor, the others add nothing.
                if (!known && sector > start && anchors.stream().noneMatch(other -> other.sector() == last)) {
                    anchorAt(sector).ifPresent(anchors::add);
                }
            }
        }
        anchors.sort(Comparator.comparing(anchor -> !anchor.isIntact()));
        Optional<Session> first = Optional.empty();
        for (int tried = 0; tried < anchors.size(); tried++) {
            Optional<Session> session = Session.read(disc, start, last, List.copyOf(anchors));
            // Keep to the first readable session, unless a later anchor shares one of its two pointers and
            // leads to two sound sequences. The first anchor's other pointer is then wrong.
            boolean sound = session.filter(Session::areBothSequencesSound).isPresent();
            if (sound && (first.isEmpty() || sharesASequence(first.get(), session.get()))) {
                return session;
            }
            first = first.or(() -> session);
            Collections.rotate(anchors, -1);
        }
        return first;
    }

    private static boolean sharesASequence(Session one, Session other) {
        return one.main().extents().equals(other.main().extents())
                || one.reserve().extents().equals(other.reserve().extents());
    }

    private List<SectorDescriptor> anchorsAtFixedPlaces(long start, long last) throws IOException {
        List<SectorDescriptor> anchors = new ArrayList<>();
        anchorAt(start + AnchorPointer.DISTANCE).ifPresent(anchors::add);
        if (anchors.isEmpty()) {
            anchorAt(start + OPEN_ANCHOR).filter(SectorDescriptor::isIntact).ifPresent(anchors::add);
        }
        for (long sector : List.of(last - AnchorPointer.DISTANCE, last)) {
            if (sector > start && anchors.stream().noneMatch(anchor -> anchor.sector() == sector)) {
                // File data can look like an anchor, as when the image contains an image. Its tag location is then
                // wrong.
                anchorAt(sector)
                        .filter(anchor -> anchor.isIntact() || anchors.isEmpty() || pointsAlike(anchors.get(0), anchor))
                        .ifPresent(anchors::add);
            }
        }
        return anchors;
    }

    private Optional<SectorDescriptor> anchorAt(long sector) throws IOException {
        boolean tagged = sector >= 0 && sector < disc.sectors() && Tag.is(DescriptorType.ANCHOR, disc.read(sector));
        return tagged ? disc.descriptorAt(sector) : Optional.empty();
    }
}
