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
import org.pitland.io.RefusedException;

/**
 * Takes and frees the blocks of one disk, in the order in which its drive would. It never takes a block that something
 * uses or that the drive could not read, even if the BAM calls the block free. Each change goes to both the BAM and the
 * {@link BlockUsage}.
 */
public final class DosAllocator {
    private static final int NONE = -1;

    private final DosDisk disk;
    private final DosDisk.Region region;
    private final BlockUsage usage;

    /** For each track, the number of blocks that are still available to files. */
    private final int[] spare;

    public DosAllocator(DosDisk disk, BlockUsage usage) throws IOException {
        this.disk = disk;
        this.usage = usage;
        region = disk.region();
        spare = new int[region.lastTrack() + 1];
        for (int block : disk.blocksWhere(this::isSpare)) {
            spare[disk.linkOf(block).track()]++;
        }
    }

    public DosDisk disk() {
        return disk;
    }

    private boolean isAvailable(int block) throws IOException {
        return disk.bam().isFree(block)
                && usage.isUnused(disk, block)
                && disk.sectors().errorOf(block) == 0;
    }

    private boolean isSpare(int block) throws IOException {
        return disk.takesFiles(block) && isAvailable(block);
    }

    /** The number of blocks that are still available to files. */
    public int spare() {
        return IntStream.of(spare).sum();
    }

    /** Takes a file's first block, as near to the directory track as there is room. A block must be {@link #spare}. */
    public int takeFirst() throws IOException {
        for (int distance = 0; distance < spare.length; distance++) {
            for (int track : List.of(region.directoryTrack() - distance, region.directoryTrack() + distance)) {
                if (track >= region.firstTrack() && track <= region.lastTrack() && spare[track] > 0) {
                    return take(search(track, 0, true));
                }
            }
        }
        throw new RefusedException("no space left: the disk is full");
    }

    /**
     * Takes a file's next block. The drive tries the same track, then tracks further from the directory, and then the
     * other side of the directory.
     */
    public int takeAfter(int previous) throws IOException {
        BlockLink last = disk.linkOf(previous);
        int track = last.track();
        int sector = last.sector();
        int step = track < region.directoryTrack() ? -1 : 1;
        for (int turns = 0; turns < 3; track += step) {
            if (track < region.firstTrack() || track > region.lastTrack()) {
                turns++;
                step = -step;
                track = region.directoryTrack();
                sector = 0;
            }
            if (spare[track] > 0) {
                return take(search(track, advance(track, sector, disk.dos().interleave()), true));
            }
        }
        throw new RefusedException("no space left: the disk is full");
    }

    /**
     * Steps on by the interleave. Past the track's end the drive goes back one sector, so that its next round uses the
     * sectors in between.
     */
    private int advance(int track, int sector, int interleave) {
        int sectors = region.geometry().sectorsOn(track);
        int next = sector + interleave;
        return next < sectors ? next : Math.max(0, next - sectors - 1);
    }

    private int search(int track, int from, boolean forFile) throws IOException {
        int sectors = region.geometry().sectorsOn(track);
        for (int i = 0; i < sectors; i++) {
            int block = region.blockOf(track, (from + i) % sectors);
            if (forFile ? isSpare(block) : disk.isForDirectory(block) && isAvailable(block)) {
                return block;
            }
        }
        return NONE;
    }

    /**
     * Takes another block for a directory; empty if there is none. Only a native directory may leave the directory
     * track.
     */
    OptionalInt takeForDirectory(DosDirectory directory, int previous) throws IOException {
        int track = region.directoryTrack();
        int from = advance(track, disk.linkOf(previous).sector(), disk.dos().directoryInterleave());
        int block = directory.isRoot() ? search(track, from, false) : NONE;
        if (block != NONE) {
            return OptionalInt.of(take(block));
        }
        return disk.dos() == Dos.NATIVE && spare() > 0 ? OptionalInt.of(takeAfter(previous)) : OptionalInt.empty();
    }

    /**
     * Takes a run of consecutive blocks, which starts at a track's start if {@code wholeTracks}; empty if there is no
     * such run.
     */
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
                for (int taken : blocks) {
                    take(taken);
                }
                return Optional.of(blocks);
            }
        }
        return Optional.empty();
    }

    private int take(int block) throws IOException {
        spare[disk.linkOf(block).track()] -= isSpare(block) ? 1 : 0;
        disk.bam().mark(block, false);
        usage.addUsers(disk, block, 1);
        return block;
    }

    /** Removes one user from each block, and frees the blocks that have no user left. */
    public void release(List<Integer> blocks) throws IOException {
        for (int block : blocks) {
            usage.addUsers(disk, block, -1);
            if (usage.isUnused(disk, block)) {
                disk.bam().mark(block, true);
                spare[disk.linkOf(block).track()] += isSpare(block) ? 1 : 0;
            }
        }
    }
}
