package org.pitland.cbm.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pitland.cbm.descriptor.BamHead;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.Link;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.BamPart;
import org.pitland.cbm.drive.BamTable;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.drive.Geometry;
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
    public record Site(
            Dos dos, Geometry geometry, int origin, int firstTrack, int lastTrack, int directoryTrack, String prefix) {
        public static Site whole(Dos dos, int tracks, int origin, String prefix) {
            return new Site(dos, dos.geometry(tracks), origin, 1, tracks, dos.directoryTrack(), prefix);
        }

        /** A subdirectory keeps the links of the disk around it. */
        public Site within(int first, int last) {
            return new Site(dos, geometry, origin, first, last, first, prefix);
        }

        public int blockOf(int track, int sector) {
            return blockOf(new Link(track, sector));
        }

        public int blockOf(Link link) {
            return origin + geometry.blockOf(link);
        }

        public int header() {
            return blockOf(directoryTrack, dos.headerSector());
        }
    }

    private final Sectors sectors;
    private final Site site;
    private final Bam bam;
    private final List<Integer> systemBlocks;

    public DosDisk(Sectors sectors, Site site, List<BamPart> parts) {
        this.sectors = sectors;
        this.site = site;
        bam = new Bam(sectors, site, parts);
        systemBlocks = Stream.concat(
                        Stream.of(site.header()),
                        parts.stream().map(part -> blockOf(part.bits().block())))
                .distinct()
                .toList();
    }

    static DosDisk open(Sectors sectors, Site site) throws IOException {
        int tracks = site.geometry.tracks();
        Bytes header = sectors.block(site.header());
        if (site.dos == Dos.NATIVE) {
            int declared = BamHead.LAST_TRACK.getInt(sectors.block(site.blockOf(BamTable.NATIVE_FIRST)));
            tracks = declared == 0 ? tracks : Math.min(tracks, declared);
        }
        return new DosDisk(
                sectors,
                site,
                switch (site.dos) {
                    case CBM_1541 -> BamTable.of1541(tracks, header);
                    case CBM_1571 ->
                        BamTable.of1571(
                                header,
                                sectors.block(
                                        site.blockOf(BamTable.SECOND_SIDE.bits().block())));
                    default -> BamTable.of(site.dos, tracks, site.directoryTrack, BamExtension.NONE);
                });
    }

    /** Whether any one of header, BAM and directory is evidently what it should be, so that damage hides no disk. */
    boolean isFormatted() throws IOException {
        DiskHeader form = dos().header();
        Bytes header = sectors.block(header());
        boolean version = form.version.get(header) == dos().version();
        boolean link = Link.read(header).equals(headerLink());
        boolean type = form.dosType.get(header).equals(dos().type());
        if (dos() == Dos.NATIVE) {
            Bytes head = sectors.block(blockOf(BamTable.NATIVE_FIRST));
            return (version && (link || type))
                    || (BamHead.VERSION.get(head) == dos().version()
                            && BamHead.COMPLEMENT.get(head) == (dos().version() ^ 0xFF));
        }
        return (link && (version || !isSubdirectory()))
                || (version && type)
                || bam.countsAgree()
                || (!isSubdirectory() && DosEntry.namesFiles(sectors.block(firstDirectoryBlock())));
    }

    public Sectors sectors() {
        return sectors;
    }

    public Site site() {
        return site;
    }

    public Dos dos() {
        return site.dos;
    }

    public Bam bam() {
        return bam;
    }

    boolean isSubdirectory() {
        return site.directoryTrack != site.dos.directoryTrack();
    }

    public int start() {
        return site.blockOf(site.firstTrack, 0);
    }

    public int end() {
        return site.blockOf(site.lastTrack, 0) + site.geometry.sectorsOn(site.lastTrack);
    }

    public boolean has(Link link) {
        return link.track() >= site.firstTrack && link.track() <= site.lastTrack && site.geometry.has(link);
    }

    public int blockOf(Link link) {
        return site.blockOf(link);
    }

    public Link linkOf(int block) {
        return site.geometry.linkOf(block - site.origin);
    }

    public List<Link> linksOf(List<Integer> blocks) {
        return blocks.stream().map(this::linkOf).toList();
    }

    /** A block's address, for messages. */
    public String nameOf(int block) {
        return site.prefix + linkOf(block);
    }

    public int header() {
        return site.header();
    }

    /** Where a newly formatted disk has it. */
    public int firstDirectoryBlock() {
        return site.blockOf(site.directoryTrack, dos().firstDirectorySector());
    }

    /** Where a newly formatted disk's header leads: to the directory, or on an 8050 there by way of the BAM. */
    public Link headerLink() {
        return dos().header() == DiskHeader.OF_8050 ? bam.parts().get(0).bits().block() : linkOf(firstDirectoryBlock());
    }

    /** The header and the BAM. */
    public List<Integer> systemBlocks() {
        return systemBlocks;
    }

    /** Whether formatting marks a block as used although nothing need be in it. */
    public boolean isSetAside(int block) {
        return dos() == Dos.NATIVE
                ? block < firstDirectoryBlock()
                : dos() == Dos.CBM_1571
                        && linkOf(block).track()
                                == BamTable.SECOND_SIDE.bits().block().track();
    }

    /** Whether a block is one of those kept for the root directory and what goes with it. */
    public boolean isForDirectory(int block) {
        return dos() == Dos.NATIVE
                ? block - site.origin < Dos.NATIVE_SYSTEM_BLOCKS
                : linkOf(block).track() == site.directoryTrack;
    }

    /** Whether the drive puts files in a block, and counts it among the blocks free. */
    public boolean takesFiles(int block) {
        return !isForDirectory(block)
                && !isSetAside(block)
                && bam.covers(block)
                && (dos() == Dos.NATIVE || !systemBlocks.contains(block));
    }

    /** Whether a block is the one that a C128 boots from, and says so. */
    boolean isBootBlock(int block) throws IOException {
        return block == site.origin && sectors.block(block).text(ISO_8859_1).startsWith("CBM");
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
