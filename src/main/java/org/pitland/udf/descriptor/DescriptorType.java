package org.pitland.udf.descriptor;

import java.util.Optional;
import org.pitland.layout.Layout;

/** The kinds of descriptor, each with its tag identifier (ECMA-167 3/7.2.1 and 4/7.2.1) and its layout. */
@SuppressWarnings("ImmutableEnumChecker") // A layout does not change once its class has declared it.
public enum DescriptorType {
    SPARING_TABLE(0, SparingTable.LAYOUT),
    PRIMARY_VOLUME(1, PrimaryVolumeDescriptor.LAYOUT),
    ANCHOR(2, AnchorPointer.LAYOUT),
    VOLUME_POINTER(3, VolumeDescriptorPointer.LAYOUT),
    IMPLEMENTATION_USE(4, ImplementationUseDescriptor.LAYOUT),
    PARTITION(5, PartitionDescriptor.LAYOUT),
    LOGICAL_VOLUME(6, LogicalVolumeDescriptor.LAYOUT),
    UNALLOCATED_SPACE(7, UnallocatedSpaceDescriptor.LAYOUT),
    TERMINATOR(8, TerminatingDescriptor.LAYOUT),
    INTEGRITY(9, IntegrityDescriptor.LAYOUT),
    FILE_SET(256, FileSetDescriptor.LAYOUT),
    FILE_IDENTIFIER(257, FileIdentifier.LAYOUT),
    ALLOCATION_EXTENT(258, AllocationExtentDescriptor.LAYOUT),
    INDIRECT_ENTRY(259, IndirectEntry.LAYOUT),
    TERMINAL_ENTRY(260, TerminalEntry.LAYOUT),
    FILE_ENTRY(261, FileEntry.PLAIN.layout),
    ATTRIBUTE_HEADER(262, ExtendedAttribute.HEADER),
    SPACE_TABLE(263, UnallocatedSpaceEntry.LAYOUT),
    SPACE_BITMAP(264, SpaceBitmapDescriptor.LAYOUT),
    PARTITION_INTEGRITY(265, PartitionIntegrityEntry.LAYOUT),
    EXTENDED_FILE_ENTRY(266, FileEntry.EXTENDED.layout);

    private static final DescriptorType[] ALL = values();

    private final int id;
    private final Layout layout;

    DescriptorType(int id, Layout layout) {
        this.id = id;
        this.layout = layout;
    }

    public int id() {
        return id;
    }

    public static Optional<DescriptorType> of(long id) {
        // The constants are in the order of their IDs: 0 to 9, and then 256 onwards.
        long index = id < FILE_SET.id ? id : id - FILE_SET.id + 10;
        return index >= 0 && index < ALL.length && ALL[(int) index].id == id
                ? Optional.of(ALL[(int) index])
                : Optional.empty();
    }

    public Layout layout() {
        return layout;
    }
}
