package org.pitland.cbm.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pitland.cbm.descriptor.BamHeader;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.BamLayouts;
import org.pitland.cbm.drive.BamPart;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.drive.TrackGeometry;
import org.pitland.layout.Bytes;

/**
 * The tracks that one BAM governs: a whole disk, a CMD partition, or a 1581's subdirectory. Blocks are always numbered
 * from the start of the image, and links as this disk's own blocks give them.
 */
public final class DosDisk {
    /**
     * Where a disk lies.
     *
     * @param origin the block that is 1/0 to it
     * @param prefix what stands before its addresses, such as {@code 2:}
     */
    public record Region(
            Dos dos,
            TrackGeometry geometry,
            int origin,
            int firstTrack,
            int lastTrack,
            int directoryTrack,
            String prefix) {
        public static Region whole(Dos dos, int tracks, int origin, String prefix) {
            return new Region(dos, dos.geometry(tracks), origin, 1, tracks, dos.directoryTrack(), prefix);
        }

        /** A subdirectory keeps the links of the disk around it. */
        public Region within(int first, int last) {
            return new Region(dos, geometry, origin, first, last, first, prefix);
        }

        public int blockOf(int track, int sector) {
            return blockOf(new BlockLink(track, sector));
        }

        public int blockOf(BlockLink link) {
            return origin + geometry.blockOf(link);
        }

        public int header() {
            return blockOf(directoryTrack, dos.headerSector());
        }
    }

    private final Sectors sectors;
    private final Region region;
    private final Bam bam;
    private final List<Integer> systemBlocks;

    public DosDisk(Sectors sectors, Region site, List<BamPart> parts) {
        this.sectors = sectors;
        this.region = site;
        bam = new Bam(sectors, site, parts);
        systemBlocks = Stream.concat(
                        Stream.of(site.header()),
                        parts.stream().map(part -> blockOf(part.bits().block())))
                .distinct()
                .toList();
    }

    static DosDisk open(Sectors sectors, Region site) throws IOException {
        int tracks = site.geometry.tracks();
        Bytes header = sectors.block(site.header());
        if (site.dos == Dos.NATIVE) {
            int declared = BamHeader.LAST_TRACK.getInt(sectors.block(site.blockOf(BamLayouts.NATIVE_FIRST)));
            tracks = declared == 0 ? tracks : Math.min(tracks, declared);
        }
        return new DosDisk(
                sectors,
                site,
                switch (site.dos) {
                    case CBM_1541 -> BamLayouts.of1541(tracks, header);
                    case CBM_1571 ->
                        BamLayouts.of1571(
                                header,
                                sectors.block(site.blockOf(
                                        BamLayouts.SECOND_SIDE.bits().block())));
                    default -> BamLayouts.of(site.dos, tracks, site.directoryTrack, BamExtension.NONE);
                });
    }

    /** Whether any one of header, BAM and directory is evidently what it should be, so that damage hides no disk. */
    boolean isFormatted() throws IOException {
        DiskHeader form = dos().header();
        Bytes header = sectors.block(header());
        boolean version = form.version.get(header) == dos().version();
        boolean link = BlockLink.read(header).equals(headerLink());
        boolean type = form.dosType.get(header).equals(dos().type());
        if (dos() == Dos.NATIVE) {
            Bytes head = sectors.block(blockOf(BamLayouts.NATIVE_FIRST));
            return (version && (link || type))
                    || (BamHeader.VERSION.get(head) == dos().version()
                            && BamHeader.COMPLEMENT.get(head) == (dos().version() ^ 0xFF));
        }
        return (link && (version || !isSubdirectory()))
                || (version && type)
                || bam.countsAgree()
                || (!isSubdirectory() && DosEntry.holdsFileEntries(sectors.block(firstDirectoryBlock())));
    }

    public Sectors sectors() {
        return sectors;
    }

    public Region region() {
        return region;
    }

    public Dos dos() {
        return region.dos;
    }

    public Bam bam() {
        return bam;
    }

    boolean isSubdirectory() {
        return region.directoryTrack != region.dos.directoryTrack();
    }

    public int start() {
        return region.blockOf(region.firstTrack, 0);
    }

    public int end() {
        return region.blockOf(region.lastTrack, 0) + region.geometry.sectorsOn(region.lastTrack);
    }

    public boolean has(BlockLink link) {
        return link.track() >= region.firstTrack && link.track() <= region.lastTrack && region.geometry.has(link);
    }

    public int blockOf(BlockLink link) {
        return region.blockOf(link);
    }

    public BlockLink linkOf(int block) {
        return region.geometry.linkOf(block - region.origin);
    }

    public List<BlockLink> linksOf(List<Integer> blocks) {
        return blocks.stream().map(this::linkOf).toList();
    }

    /** A block's address, for messages. */
    public String nameOf(int block) {
        return region.prefix + linkOf(block);
    }

    public int header() {
        return region.header();
    }

    /** Where a newly formatted disk has it. */
    public int firstDirectoryBlock() {
        return region.blockOf(region.directoryTrack, dos().firstDirectorySector());
    }

    /** Where a newly formatted disk's header leads: to the directory, or on an 8050 there by way of the BAM. */
    public BlockLink headerLink() {
        return dos().header() == DiskHeader.OF_8050 ? bam.parts().get(0).bits().block() : linkOf(firstDirectoryBlock());
    }

    /** The header and the BAM. */
    public List<Integer> systemBlocks() {
        return systemBlocks;
    }

    /** Whether formatting marks a block as used although nothing need be in it. */
    public boolean isReserved(int block) {
        return dos() == Dos.NATIVE
                ? block < firstDirectoryBlock()
                : dos() == Dos.CBM_1571
                        && linkOf(block).track()
                                == BamLayouts.SECOND_SIDE.bits().block().track();
    }

    /** Whether a block is one of those kept for the root directory and what goes with it. */
    public boolean isForDirectory(int block) {
        return dos() == Dos.NATIVE
                ? block - region.origin < Dos.NATIVE_SYSTEM_BLOCKS
                : linkOf(block).track() == region.directoryTrack;
    }

    /** Whether the drive puts files in a block, and counts it among the blocks free. */
    public boolean takesFiles(int block) {
        return !isForDirectory(block)
                && !isReserved(block)
                && bam.covers(block)
                && (dos() == Dos.NATIVE || !systemBlocks.contains(block));
    }

    /** Whether a block is the one that a C128 boots from, and says so. */
    boolean isBootBlock(int block) throws IOException {
        return block == region.origin && sectors.block(block).text(ISO_8859_1).startsWith("CBM");
    }

    public int capacity() {
        return (int) IntStream.range(start(), end()).filter(this::takesFiles).count();
    }

    public int blocksFree() throws IOException {
        int free = 0;
        for (int block = start(); block < end(); block++) {
            free += takesFiles(block) && bam.isFree(block) ? 1 : 0;
        }
        return free;
    }
}
