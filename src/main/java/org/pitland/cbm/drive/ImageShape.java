package org.pitland.cbm.drive;

import java.util.ArrayList;
import java.util.List;
import org.pitland.cbm.descriptor.ChainBlock;

/** All that an image's size tells. */
public record ImageShape(ImageType type, int tracks, boolean errorBytes) {
    /** The shapes of this size. Three native tracks are as long as forty of a 1541, so there may be two. */
    public static List<ImageShape> ofSize(long size) {
        List<ImageShape> shapes = new ArrayList<>();
        boolean errorBytes = size % ChainBlock.SIZE != 0 || size % (ChainBlock.SIZE + 1) == 0;
        int each = ChainBlock.SIZE + (errorBytes ? 1 : 0);
        for (ImageType type : size % each == 0 ? ImageType.values() : new ImageType[0]) {
            TrackGeometry largest = type.geometry(type.maxTracks());
            if (size > 0 && size / each <= largest.blocks()) {
                ImageShape shape = new ImageShape(
                        type, largest.linkOf((int) (size / each) - 1).track(), errorBytes);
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
