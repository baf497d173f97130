package org.pitland.cbm.descriptor;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.FieldEditor;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;

/**
 * The address of a block as a track and a sector. In a chain's last block the track is 0, and the sector is the
 * position of the last byte that is in use.
 */
public record BlockLink(int track, int sector) {
    public static final BlockLink NONE = new BlockLink(0, 0);

    /** Ends a chain whose last block is full. */
    public static final BlockLink END = new BlockLink(0, 255);

    public static final Layout LAYOUT = new Layout("Link", "CBM DOS");
    private static final NumberField TRACK = LAYOUT.u8(0, "Track", "");
    private static final NumberField SECTOR = LAYOUT.u8(1, "Sector", "");
    private static final Pattern TYPED = Pattern.compile("\\s*(\\d{1,3})\\s*/\\s*(\\d{1,3})\\s*");

    static {
        LAYOUT.summarisedBy(bytes -> read(bytes).describe());
        LAYOUT.pointsTo(
                bytes -> Optional.of(read(bytes)).filter(link -> !link.isEnd()).map(BlockLink::pointer),
                (bytes, packed) -> of(new Pointer(Pointer.OWN, packed)).write(bytes));
        LAYOUT.typedAs(new Codec<BlockLink>() {
            @Override
            public BlockLink read(Bytes field) {
                return BlockLink.read(field);
            }

            @Override
            public void write(Bytes field, BlockLink value) {
                value.write(field);
            }

            @Override
            public FieldEditor.Kind kind() {
                return FieldEditor.Kind.TEXT;
            }

            @Override
            public BlockLink parse(String text, int size) {
                Matcher typed = TYPED.matcher(text);
                if (!typed.matches()) {
                    throw new IllegalArgumentException("give track and sector, as 18/1");
                }
                return new BlockLink(Integer.parseInt(typed.group(1)), Integer.parseInt(typed.group(2)));
            }
        });
    }

    /** Reads the link at the start of some bytes. */
    public static BlockLink read(Bytes bytes) {
        return new BlockLink(TRACK.getInt(bytes), SECTOR.getInt(bytes));
    }

    public void write(Bytes bytes) {
        TRACK.set(bytes, track);
        SECTOR.set(bytes, sector);
    }

    /**
     * The link that a pointer of this layout stands for. Such a pointer packs the track and the sector into its block.
     */
    public static BlockLink of(Pointer pointer) {
        return new BlockLink((int) pointer.block() >> 8, (int) pointer.block() & 0xFF);
    }

    private Pointer pointer() {
        return new Pointer(Pointer.OWN, track << 8 | sector);
    }

    public boolean isEnd() {
        return track == 0;
    }

    private String describe() {
        return !isEnd() ? toString() : sector == 0 ? "none" : "none; the last byte in use is at " + sector;
    }

    @Override
    public String toString() {
        return track + "/" + sector;
    }
}
