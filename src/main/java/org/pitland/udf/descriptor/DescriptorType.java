package org.pitland.udf.descriptor;

import java.util.Optional;
import org.pitland.layout.Layout;

/** The tag identifiers (ECMA-167 3/7.2.1 and 4/7.2.1). */
public enum DescriptorType {
    SPARING_TABLE(0),
    PRIMARY_VOLUME(1),
    ANCHOR(2),
    VOLUME_POINTER(3),
    IMPLEMENTATION_USE(4),
    PARTITION(5),
    LOGICAL_VOLUME(6),
    UNALLOCATED_SPACE(7),
    TERMINATOR(8),
    INTEGRITY(9),
    FILE_SET(256),
    FILE_IDENTIFIER(257),
    ALLOCATION_EXTENT(258),
    INDIRECT_ENTRY(259),
    TERMINAL_ENTRY(260),
    FILE_ENTRY(261),
    ATTRIBUTE_HEADER(262),
    SPACE_TABLE(263),
    SPACE_BITMAP(264),
    PARTITION_INTEGRITY(265),
    EXTENDED_FILE_ENTRY(266);

    private static final DescriptorType[] ALL = values();

    private final int id;

    DescriptorType(int id) {
        this.id = id;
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
        return switch (this) {
            case SPARING_TABLE -> SparingTable.LAYOUT;
            case PRIMARY_VOLUME -> PrimaryVolumeDescriptor.LAYOUT;
            case ANCHOR -> AnchorPointer.LAYOUT;
            case VOLUME_POINTER -> VolumeDescriptorPointer.LAYOUT;
            case IMPLEMENTATION_USE -> ImplementationUseDescriptor.LAYOUT;
            case PARTITION -> PartitionDescriptor.LAYOUT;
            case LOGICAL_VOLUME -> LogicalVolumeDescriptor.LAYOUT;
            case UNALLOCATED_SPACE -> UnallocatedSpaceDescriptor.LAYOUT;
            case TERMINATOR -> TerminatingDescriptor.LAYOUT;
            case INTEGRITY -> IntegrityDescriptor.LAYOUT;
            case FILE_SET -> FileSetDescriptor.LAYOUT;
            case FILE_IDENTIFIER -> FileIdentifier.LAYOUT;
            case ALLOCATION_EXTENT -> AllocationExtentDescriptor.LAYOUT;
            case INDIRECT_ENTRY -> IndirectEntry.LAYOUT;
            case TERMINAL_ENTRY -> TerminalEntry.LAYOUT;
            case FILE_ENTRY -> FileEntry.PLAIN.layout;
            case ATTRIBUTE_HEADER -> ExtendedAttribute.HEADER;
            case SPACE_TABLE -> UnallocatedSpaceEntry.LAYOUT;
            case SPACE_BITMAP -> SpaceBitmapDescriptor.LAYOUT;
            case PARTITION_INTEGRITY -> PartitionIntegrityEntry.LAYOUT;
            case EXTENDED_FILE_ENTRY -> FileEntry.EXTENDED.layout;
        };
    }
}
