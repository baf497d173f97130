package org.pitland.ui.map;

import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import org.pitland.ui.kit.Theme;
import org.pitland.volume.structure.BlockUse;

/** What a block is used for, as the map shows it. A state that needs attention has a mark as well as a colour. */
enum BlockState {
    VOLUME("#8250df", "#a371f7"),
    SPACE("#d4a72c", "#d2a92f"),
    ENTRY("#2da44e", "#3fb950"),
    DIRECTORY("#e85aad", "#db61a2"),
    DATA("#54aeff", "#2f81f7"),
    RESERVED("#c9c1e3", "#463d66"),
    FREE("#eef1f4", "#1c2229"),
    /** Neither owned nor recorded as free. */
    UNUSED("#c6ced6", "#39424c"),
    UNSAVED("#fb8f44", "#f0883e"),
    /** The record of free space and the actual use disagree. */
    CONFLICT("#cf222e", "#f85149"),
    /** The dump does not hold the block. */
    LOST("#24292f", "#f0f6fc"),
    /** A bit that fills up a bitmap's last byte, and stands for no block. */
    PADDING("#ffffff", "#0d1117");

    private final String light;
    private final String dark;

    BlockState(String light, String dark) {
        this.light = light;
        this.dark = dark;
    }

    static BlockState of(BlockUse use) {
        return valueOf(use.name());
    }

    Color colour() {
        return Theme.pick(light, dark);
    }

    /** Draws a cell. {@link #UNSAVED} draws only a corner, over the cell that is already there. */
    void draw(GraphicsContext graphics, Color colour, double x, double y, double side) {
        graphics.setFill(colour);
        if (this == UNSAVED) {
            graphics.fillPolygon(new double[] {x, x + side * 0.8, x}, new double[] {y, y, y + side * 0.8}, 3);
            return;
        }
        graphics.fillRect(x, y, side, side);
        if (this == UNUSED || this == RESERVED) {
            // These two are nearly as pale as free blocks, so one has a corner dot and the other a line at its foot.
            graphics.setFill(Theme.muted());
            graphics.fillRect(x + 1, y + side - 3, this == UNUSED ? 2 : side - 2, this == UNUSED ? 2 : 1);
        }
        if (this == LOST) {
            graphics.setFill(CONFLICT.colour());
            graphics.fillOval(x + side / 4, y + side / 4, side / 2, side / 2);
        } else if (this == CONFLICT || this == PADDING) {
            graphics.setLineWidth(1);
            graphics.setStroke(this == CONFLICT ? Color.WHITE : Theme.muted());
            graphics.strokeLine(x + 1, y + side - 1, x + side - 1, y + 1);
            if (this == CONFLICT) {
                graphics.strokeLine(x + 1, y + 1, x + side - 1, y + side - 1);
            } else {
                graphics.strokeRect(x + 0.5, y + 0.5, side - 1, side - 1);
            }
        }
    }
}
