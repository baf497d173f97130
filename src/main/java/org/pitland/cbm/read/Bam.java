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

/** Reads and changes a disk's block availability map (BAM), wherever its {@link BamPart}s lie. */
public final class Bam {
    private final Sectors sectors;
    private final DosDisk.Region region;
    private final List<BamPart> parts;
    private final @Nullable BamPart[] byTrack;

    Bam(Sectors sectors, DosDisk.Region region, List<BamPart> parts) {
        this.sectors = sectors;
        this.region = region;
        this.parts = parts;
        byTrack = new BamPart[region.geometry().tracks() + 1];
        parts.forEach(part -> Arrays.fill(byTrack, part.firstTrack(), part.lastTrack() + 1, part));
    }

    public List<BamPart> parts() {
        return parts;
    }

    /** The last track of the disk that has an entry in the BAM. */
    public int lastTrack() {
        return Math.min(region.lastTrack(), parts.get(parts.size() - 1).lastTrack());
    }

    private BlockLink linkOf(int block) {
        return region.geometry().linkOf(block - region.origin());
    }

    public boolean covers(int block) {
        return byTrack[linkOf(block).track()] != null;
    }

    /** Where a track's count or bits start in the image. */
    public long offsetOf(BamPart part, BamPart.Column column, int track) {
        return Sectors.offsetOf(region.blockOf(column.block())) + part.offsetOf(column, track);
    }

    /** Where a block's bit is stored. The BAM must {@linkplain #covers cover} the block. */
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

    /** Sets a block's bit, and updates its track's count to match the bits. */
    public void mark(int block, boolean free) throws IOException {
        if (covers(block)) {
            SpaceMap.Bit bit = bitOf(block);
            Bytes stored = sectors.from(bit.offset());
            stored.putNumber(0, 1, (stored.byteAt(0) & ~(1 << bit.bit())) | (free ? 1 << bit.bit() : 0));
            recount(linkOf(block).track());
        }
    }

    /** Where a track's count of free sectors is in the image; empty if the BAM keeps none. */
    public OptionalLong countOffset(int track) {
        BamPart part = byTrack[track];
        return part == null || part.counts().isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(offsetOf(part, part.counts().get(), track));
    }

    public int storedCount(int track) throws IOException {
        return sectors.from(countOffset(track).orElseThrow()).byteAt(0);
    }

    /** The number of a track's sectors whose bits say that they are free. */
    public int freeBits(int track) throws IOException {
        int free = 0;
        for (int sector = 0; sector < region.geometry().sectorsOn(track); sector++) {
            free += isFree(region.blockOf(track, sector)) ? 1 : 0;
        }
        return free;
    }

    public void recount(int track) throws IOException {
        if (countOffset(track).isPresent()) {
            sectors.from(countOffset(track).getAsLong()).putNumber(0, 1, freeBits(track));
        }
    }

    /** Whether most tracks have a count above zero that matches their bits, which shows that these bytes are a BAM. */
    boolean countsAgree() throws IOException {
        int agreeing = 0;
        for (int track = region.firstTrack(); track <= lastTrack(); track++) {
            int count = countOffset(track).isPresent() ? storedCount(track) : 0;
            agreeing += count > 0 && count == freeBits(track) ? 1 : 0;
        }
        return agreeing > Math.max(2, (lastTrack() - region.firstTrack()) / 2);
    }

    /** Whether the block has a bit in a part that {@linkplain #isMaintained is maintained}. */
    boolean isMaintainedFor(int block) throws IOException {
        BamPart part = byTrack[linkOf(block).track()];
        return part != null && isMaintained(part);
    }

    /** Whether a part's bits mean anything. A 1541's entries for the tracks after 35 do not while they are all zero. */
    public boolean isMaintained(BamPart part) throws IOException {
        if (region.dos() != Dos.CBM_1541 || part.firstTrack() == 1) {
            return true;
        }
        BamPart.Column counts = part.counts().orElseThrow();
        Bytes entries = sectors.from(offsetOf(part, counts, part.firstTrack()));
        return !entries.slice(0, (long) part.tracks() * counts.stride()).isZero();
    }
}
