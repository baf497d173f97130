package org.pitland.cbm.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.drive.BamPart;
import org.pitland.cbm.drive.Dos;
import org.pitland.layout.Bytes;
import org.pitland.volume.structure.SpaceMap;

/** A disk's block availability map, wherever its {@link BamPart}s lie. */
public final class Bam {
    private final Sectors sectors;
    private final DosDisk.Region site;
    private final List<BamPart> parts;
    private final @Nullable BamPart[] byTrack;

    Bam(Sectors sectors, DosDisk.Region site, List<BamPart> parts) {
        this.sectors = sectors;
        this.site = site;
        this.parts = parts;
        byTrack = new BamPart[site.geometry().tracks() + 1];
        parts.forEach(part -> Arrays.fill(byTrack, part.firstTrack(), part.lastTrack() + 1, part));
    }

    public List<BamPart> parts() {
        return parts;
    }

    /** The last of the disk's tracks that has an entry. */
    public int lastTrack() {
        return Math.min(site.lastTrack(), parts.get(parts.size() - 1).lastTrack());
    }

    private BlockLink linkOf(int block) {
        return site.geometry().linkOf(block - site.origin());
    }

    public boolean covers(int block) {
        return byTrack[linkOf(block).track()] != null;
    }

    /** Where a track's share of a column starts in the image. */
    public long offsetOf(BamPart part, BamPart.Column column, int track) {
        return Sectors.offsetOf(site.blockOf(column.block())) + part.offsetOf(column, track);
    }

    /** For a block that it {@link #covers}. */
    public SpaceMap.Bit bitOf(int block) {
        BlockLink link = linkOf(block);
        BamPart part = requireNonNull(byTrack[link.track()]);
        return new SpaceMap.Bit(
                offsetOf(part, part.bits(), link.track()) + link.sector() / Byte.SIZE, part.bitOf(link.sector()));
    }

    /** A block without an entry is never free. */
    public boolean isFree(int block) throws IOException {
        if (!covers(block)) {
            return false;
        }
        SpaceMap.Bit bit = bitOf(block);
        return (sectors.from(bit.offset()).byteAt(0) >> bit.bit() & 1) != 0;
    }

    /** Sets a block's bit, and its track's count from the bits. */
    public void mark(int block, boolean free) throws IOException {
        if (covers(block)) {
            SpaceMap.Bit bit = bitOf(block);
            Bytes stored = sectors.from(bit.offset());
            stored.putNumber(0, 1, (stored.byteAt(0) & ~(1 << bit.bit())) | (free ? 1 << bit.bit() : 0));
            recount(linkOf(block).track());
        }
    }

    /** Where a track's count is in the image, if it has one. */
    public OptionalLong countOffset(int track) {
        BamPart part = byTrack[track];
        return part == null || part.counts().isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(offsetOf(part, part.counts().get(), track));
    }

    public int storedCount(int track) throws IOException {
        return sectors.from(countOffset(track).orElseThrow()).byteAt(0);
    }

    public int freeBits(int track) throws IOException {
        int free = 0;
        for (int sector = 0; sector < site.geometry().sectorsOn(track); sector++) {
            free += isFree(site.blockOf(track, sector)) ? 1 : 0;
        }
        return free;
    }

    public void recount(int track) throws IOException {
        if (countOffset(track).isPresent()) {
            sectors.from(countOffset(track).getAsLong()).putNumber(0, 1, freeBits(track));
        }
    }

    /** Whether so many counts match their bits that chance cannot explain it. */
    boolean countsAgree() throws IOException {
        int agreeing = 0;
        for (int track = site.firstTrack(); track <= lastTrack(); track++) {
            agreeing +=
                    countOffset(track).isPresent() && storedCount(track) > 0 && storedCount(track) == freeBits(track)
                            ? 1
                            : 0;
        }
        return agreeing > Math.max(2, (lastTrack() - site.firstTrack()) / 2);
    }

    /** Whether a block's bit means anything. A 1541's entries for the tracks after 35 do not while all are zero. */
    boolean isMaintainedFor(int block) throws IOException {
        BamPart part = byTrack[linkOf(block).track()];
        return part != null && isMaintained(part);
    }

    public boolean isMaintained(BamPart part) throws IOException {
        if (site.dos() != Dos.CBM_1541 || part.firstTrack() == 1) {
            return true;
        }
        BamPart.Column counts = part.counts().orElseThrow();
        return !sectors.from(offsetOf(part, counts, part.firstTrack()))
                .slice(0, (long) part.tracks() * counts.stride())
                .isZero();
    }
}
