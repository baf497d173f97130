package org.pitland.cbm.drive;

import java.util.ArrayList;
import java.util.List;
import org.pitland.cbm.descriptor.ChainBlock;

/**
 * What an image file's size tells about it: the type, the number of tracks, and whether error bytes follow the blocks.
 */
public record ImageShape(ImageType type, int tracks, boolean errorBytes) {
    /** The shapes that have this size. There may be two: three native tracks are as long as forty tracks of a 1541. */
    public static List<ImageShape> ofSize(long size) {
        List<ImageShape> shapes = new ArrayList<>();
        boolean errorBytes = size % ChainBlock.SIZE != 0 || size % (ChainBlock.SIZE + 1) == 0;
        int bytesPerBlock = ChainBlock.SIZE + (errorBytes ? 1 : 0);
        for (ImageType type : size % bytesPerBlock == 0 ? ImageType.values() : new ImageType[0]) {
            TrackGeometry largest = type.geometry(type.maxTracks());
            if (size > 0 && size / bytesPerBlock <= largest.blocks()) {
                ImageShape shape = new ImageShape(
                        type, largest.linkOf((int) (size / bytesPerBlock) - 1).track(), errorBytes);
                if (shape.tracks >= type.minTracks() && shape.size() == size) {
                    shapes.add(shape);
                }
            }
        }
        return shapes;
    }

    public int blocks() {
        return type.geometry(tracks).blocks();
    }

    public long size() {
        return (long) blocks() * (ChainBlock.SIZE + (errorBytes ? 1 : 0));
    }
}
