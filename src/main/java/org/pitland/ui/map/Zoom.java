package org.pitland.ui.map;

/** How large the map's cells are, in pixels, and how many blocks each stands for. */
record Zoom(int side, long blocksPerCell) {
    static final Zoom BITS = new Zoom(20, 1);

    private static final int SMALLEST = 8;
    private static final int TINIEST = 5;
    private static final int STEP = 4;

    /** The closest zoom at which so many blocks are all in sight. */
    static Zoom fitting(long blocks, double width, double height) {
        Zoom zoom = BITS;
        while (zoom.columns(width) * Math.max(1, (long) (height / zoom.side)) * zoom.blocksPerCell < blocks) {
            zoom = zoom.side > SMALLEST ? new Zoom(zoom.side - 1, 1) : zoom.farther();
        }
        return zoom;
    }

    /**
     * As {@link #fitting}, but with one block in each cell. If no size shows all cells, the cells stay easy to click.
     */
    static Zoom fittingTracks(MapArea area, double width, double height) {
        for (int side = BITS.side; side >= TINIEST; side--) {
            Zoom zoom = new Zoom(side, 1);
            if (area.grid(zoom, width).rows() * side <= height) {
                return zoom;
            }
        }
        return new Zoom(SMALLEST, 1);
    }

    Zoom closer() {
        return blocksPerCell > 1
                ? new Zoom(side, Math.max(1, blocksPerCell / (blocksPerCell > 64 ? 8 : 2)))
                : new Zoom(Math.min(BITS.side, side + STEP), 1);
    }

    Zoom farther() {
        return side > SMALLEST ? new Zoom(Math.max(SMALLEST, side - STEP), 1) : new Zoom(side, blocksPerCell * 2);
    }

    boolean isCloserThan(Zoom other) {
        return side > other.side || blocksPerCell < other.blocksPerCell;
    }

    boolean showsBits() {
        return side >= 16;
    }

    /** The cells in a row. The number is a multiple of eight, so that each row starts at a byte of the bitmap. */
    int columns(double width) {
        return Math.max(1, (int) (width / side / Byte.SIZE)) * Byte.SIZE;
    }
}
