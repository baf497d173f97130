package org.pitland.cbm.edit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;

/**
 * Takes and frees the blocks of one disk, in the order in which its drive would. It never takes a block that something
 * uses or that the drive could not read, even if the BAM calls it free.
 */
public final class DosAllocator {
    private static final int NONE = -1;

    private final DosDisk disk;
    private final DosDisk.Region site;
    private final BlockUsage census;

    /** For each track, the blocks that files can have. */
    private final int[] spare;

    public DosAllocator(DosDisk disk, BlockUsage census) throws IOException {
        this.disk = disk;
        this.census = census;
        site = disk.region();
        spare = new int[site.lastTrack() + 1];
        for (int block = disk.start(); block < disk.end(); block++) {
            spare[disk.linkOf(block).track()] += isSpare(block) ? 1 : 0;
        }
    }

    public DosDisk disk() {
        return disk;
    }

    private boolean isAvailable(int block) throws IOException {
        return disk.bam().isFree(block)
                && census.isUnused(disk, block)
                && disk.sectors().errorOf(block) == 0;
    }

    private boolean isSpare(int block) throws IOException {
        return disk.takesFiles(block) && isAvailable(block);
    }

    /** How many blocks files can still have. */
    public int spare() {
        return IntStream.of(spare).sum();
    }

    /** Starts a file, as near the directory as there is room. There must be a {@link #spare} block. */
    public int takeFirst() throws IOException {
        for (int distance = 0; distance < spare.length; distance++) {
            for (int track : List.of(site.directoryTrack() - distance, site.directoryTrack() + distance)) {
                if (track >= site.firstTrack() && track <= site.lastTrack() && spare[track] > 0) {
                    return take(search(track, 0, true));
                }
            }
        }
        throw new IOException("no space left: the disk is full");
    }

    /** Continues a file: on the same track, then away from the directory, then on the directory's other side. */
    public int takeAfter(int previous) throws IOException {
        BlockLink last = disk.linkOf(previous);
        int track = last.track();
        int sector = last.sector();
        int step = track < site.directoryTrack() ? -1 : 1;
        for (int turns = 0; turns < 3; track += step) {
            if (track < site.firstTrack() || track > site.lastTrack()) {
                turns++;
                step = -step;
                track = site.directoryTrack();
                sector = 0;
            }
            if (spare[track] > 0) {
                return take(search(track, advance(track, sector, disk.dos().interleave()), true));
            }
        }
        throw new IOException("no space left: the disk is full");
    }

    /** As the drive steps: on passing the track's end it goes back by one, so that the next round falls between. */
    private int advance(int track, int sector, int interleave) {
        int sectors = site.geometry().sectorsOn(track);
        int next = sector + interleave;
        return next < sectors ? next : Math.max(0, next - sectors - 1);
    }

    private int search(int track, int from, boolean forFile) throws IOException {
        int sectors = site.geometry().sectorsOn(track);
        for (int i = 0; i < sectors; i++) {
            int block = site.blockOf(track, (from + i) % sectors);
            if (forFile ? isSpare(block) : disk.isForDirectory(block) && isAvailable(block)) {
                return block;
            }
        }
        return NONE;
    }

    /** Takes a further block for a directory, if there is one. Only a native directory may leave its own track. */
    OptionalInt takeForDirectory(DosDirectory directory, int previous) throws IOException {
        int track = site.directoryTrack();
        int from = advance(track, disk.linkOf(previous).sector(), disk.dos().directoryInterleave());
        int block = directory.isRoot() ? search(track, from, false) : NONE;
        if (block != NONE) {
            return OptionalInt.of(take(block));
        }
        return disk.dos() == Dos.NATIVE && spare() > 0 ? OptionalInt.of(takeAfter(previous)) : OptionalInt.empty();
    }

    /** Takes blocks that follow each other, from the start of a track if {@code wholeTracks}; empty if there are none such. */
    Optional<List<Integer>> takeRun(int length, boolean wholeTracks) throws IOException {
        int start = NONE;
        for (int block = disk.start(); block < disk.end(); block++) {
            if (!isSpare(block)) {
                start = NONE;
            } else if (start == NONE && (!wholeTracks || disk.linkOf(block).sector() == 0)) {
                start = block;
            }
            if (start != NONE && block + 1 - start == length) {
                List<Integer> blocks =
                        IntStream.rangeClosed(start, block).boxed().toList();
                for (int each : blocks) {
                    take(each);
                }
                return Optional.of(blocks);
            }
        }
        return Optional.empty();
    }

    private int take(int block) throws IOException {
        spare[disk.linkOf(block).track()] -= isSpare(block) ? 1 : 0;
        disk.bam().mark(block, false);
        census.addUsers(disk, block, 1);
        return block;
    }

    /** Gives up one use of each block, and frees those that had no other. */
    public void release(List<Integer> blocks) throws IOException {
        for (int block : blocks) {
            census.addUsers(disk, block, -1);
            if (census.isUnused(disk, block)) {
                disk.bam().mark(block, true);
                spare[disk.linkOf(block).track()] += isSpare(block) ? 1 : 0;
            }
        }
    }
}
