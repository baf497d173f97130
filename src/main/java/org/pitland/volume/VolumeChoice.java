package org.pitland.volume;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Which volume of an image to open. Whatever is not given is detected, and among several states the newest is taken.
 *
 * @param charset the code page of ISO 9660's and Rock Ridge's names
 */
public record VolumeChoice(
        OptionalInt blockSize,
        OptionalLong startBlock,
        OptionalLong lastBlock,
        OptionalLong vatBlock,
        Optional<Tree> tree,
        OptionalLong fileSet,
        Optional<Charset> charset) {
    public static final VolumeChoice NEWEST = new VolumeChoice(
            OptionalInt.empty(),
            OptionalLong.empty(),
            OptionalLong.empty(),
            OptionalLong.empty(),
            Optional.empty(),
            OptionalLong.empty(),
            Optional.empty());

    /** The trees that one image can have side by side. */
    public enum Tree {
        UDF,
        /** The richest of the ISO 9660 trees: Rock Ridge, else Joliet. */
        ISO,
        JOLIET,
        /** ISO 9660's own names. */
        PRIMARY,
        /** The FAT volume in the UEFI boot image. */
        EFI
    }

    /** Another state or tree of the same image. */
    public record Alternative(String title, VolumeChoice choice) {}

    /** Whether a volume can have blocks of this size: a power of two from 512 to 32768. */
    public static boolean isBlockSize(long size) {
        return size >= 512 && size <= 32768 && Long.bitCount(size) == 1;
    }

    public VolumeChoice withBlockSize(int size) {
        return new VolumeChoice(OptionalInt.of(size), startBlock, lastBlock, vatBlock, tree, fileSet, charset);
    }

    public VolumeChoice withSession(long start, long last) {
        return new VolumeChoice(
                blockSize, OptionalLong.of(start), OptionalLong.of(last), vatBlock, tree, fileSet, charset);
    }

    public VolumeChoice withVat(long block) {
        return new VolumeChoice(blockSize, startBlock, lastBlock, OptionalLong.of(block), tree, fileSet, charset);
    }

    public VolumeChoice withTree(Tree chosen) {
        return new VolumeChoice(blockSize, startBlock, lastBlock, vatBlock, Optional.of(chosen), fileSet, charset);
    }

    /** The choice of the volume that holds the chosen one, which is that one itself unless it is the UEFI boot image. */
    public VolumeChoice outer() {
        return new VolumeChoice(
                blockSize,
                startBlock,
                lastBlock,
                vatBlock,
                tree.filter(chosen -> chosen != Tree.EFI),
                fileSet,
                charset);
    }

    public VolumeChoice withFileSet(long number) {
        return new VolumeChoice(blockSize, startBlock, lastBlock, vatBlock, tree, OptionalLong.of(number), charset);
    }

    public VolumeChoice withStart(long start) {
        return new VolumeChoice(blockSize, OptionalLong.of(start), lastBlock, vatBlock, tree, fileSet, charset);
    }

    public VolumeChoice withCharset(Optional<Charset> chosen) {
        return new VolumeChoice(blockSize, startBlock, lastBlock, vatBlock, tree, fileSet, chosen);
    }
}
