package org.pitland.cbm.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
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
 * The tracks that one BAM governs: a whole disk, a CMD partition, or a 1581's subdirectory.
 *
 * <p>A block number always counts from the start of the image. A {@link BlockLink} is a track and sector as this disk's
 * own blocks store it, so the same link means different blocks in different partitions.
 */
public final class DosDisk {
    /**
     * Where a disk lies in the image.
     *
     * @param origin the block that the disk's links call track 1, sector 0
     * @param prefix what is shown before the disk's addresses, such as {@code 2:} in partition 2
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

        /**
         * The region of a 1581's subdirectory. Its links count as on the disk around it, and its first track holds its
         * directory.
         */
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

    public DosDisk(Sectors sectors, Region region, List<BamPart> parts) {
        this.sectors = sectors;
        this.region = region;
        bam = new Bam(sectors, region, parts);
        Stream<Integer> bamBlocks = parts.stream().map(part -> blockOf(part.block()));
        systemBlocks =
                Stream.concat(Stream.of(region.header()), bamBlocks).distinct().toList();
    }

    static DosDisk open(Sectors sectors, Region region) throws IOException {
        int tracks = region.geometry.tracks();
        Bytes header = sectors.block(region.header());
        if (region.dos == Dos.NATIVE) {
            int declared = BamHeader.LAST_TRACK.getInt(sectors.block(region.blockOf(BamLayouts.NATIVE_FIRST)));
            tracks = declared == 0 ? tracks : Math.min(tracks, declared);
        }
        List<BamPart> parts = switch (region.dos) {
            case CBM_1541 -> BamLayouts.of1541(tracks, header);
            case CBM_1571 -> BamLayouts.of1571(header, sectors.block(region.blockOf(BamLayouts.SECOND_SIDE.block())));
            default -> BamLayouts.of(region.dos, tracks, region.directoryTrack, BamExtension.NONE);
        };
        return new DosDisk(sectors, region, parts);
    }

    /**
     * Whether these blocks hold a disk. A sound header, BAM or directory is enough, so that damage to one hides no
     * disk.
     */
    boolean isFormatted() throws IOException {
        DiskHeader layout = dos().header();
        Bytes header = sectors.block(header());
        boolean version = layout.version.get(header) == dos().version();
        boolean link = BlockLink.read(header).equals(headerLink());
        boolean type = layout.dosType.get(header).equals(dos().type());
        if (dos() == Dos.NATIVE) {
            Bytes bamHeader = bytesAt(BamLayouts.NATIVE_FIRST);
            return (version && (link || type))
                    || (BamHeader.VERSION.get(bamHeader) == dos().version()
                            && BamHeader.COMPLEMENT.get(bamHeader) == (dos().version() ^ 0xFF));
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

    /** The block after the disk's last. */
    public int end() {
        return region.blockOf(region.lastTrack, 0) + region.geometry.sectorsOn(region.lastTrack);
    }

    public boolean has(BlockLink link) {
        return link.track() >= region.firstTrack && link.track() <= region.lastTrack && region.geometry.has(link);
    }

    boolean contains(int block) {
        return block >= start() && block < end();
    }

    public Bytes bytesOf(int block) throws IOException {
        return sectors.block(block);
    }

    public Bytes bytesAt(BlockLink link) throws IOException {
        return sectors.block(blockOf(link));
    }

    /** The disk's blocks that pass a test, in rising order. */
    public List<Integer> blocksWhere(Chain.BlockFilter filter) throws IOException {
        List<Integer> blocks = new ArrayList<>();
        for (int block = start(); block < end(); block++) {
            if (filter.admits(block)) {
                blocks.add(block);
            }
        }
        return blocks;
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

    /** The block at which the root directory of a newly formatted disk starts. */
    public int firstDirectoryBlock() {
        return region.blockOf(region.directoryTrack, dos().firstDirectorySector());
    }

    /** The link in a newly formatted disk's header. It leads to the directory, or on an 8050 to the first BAM block. */
    public BlockLink headerLink() {
        return dos().header() == DiskHeader.OF_8050 ? bam.parts().get(0).block() : linkOf(firstDirectoryBlock());
    }

    /** The header, followed by the other blocks that hold the BAM. */
    public List<Integer> systemBlocks() {
        return systemBlocks;
    }

    /** Whether formatting marks a block as used although nothing need be in it. */
    public boolean isReserved(int block) {
        if (dos() == Dos.NATIVE) {
            return block < firstDirectoryBlock();
        }
        return dos() == Dos.CBM_1571
                && linkOf(block).track() == BamLayouts.SECOND_SIDE.block().track();
    }

    /**
     * Whether a block lies on the directory track, or in the area that a native partition keeps for the same purpose.
     */
    public boolean isForDirectory(int block) {
        return dos() == Dos.NATIVE
                ? block - region.origin < Dos.NATIVE_SYSTEM_BLOCKS
                : linkOf(block).track() == region.directoryTrack;
    }

    /** Whether the drive may put files in a block, and so counts it towards "blocks free". */
    public boolean takesFiles(int block) {
        return !isForDirectory(block)
                && !isReserved(block)
                && bam.covers(block)
                && (dos() == Dos.NATIVE || !systemBlocks.contains(block));
    }

    /** Whether a block is the disk's first, and has the signature from which a C128 boots. */
    boolean isBootBlock(int block) throws IOException {
        return block == region.origin && sectors.block(block).text(ISO_8859_1).startsWith("CBM");
    }

    public int capacity() {
        return (int) IntStream.range(start(), end()).filter(this::takesFiles).count();
    }

    public int blocksFree() throws IOException {
        return blocksWhere(block -> takesFiles(block) && bam.isFree(block)).size();
    }
}
