package org.pitland.udf.descriptor;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;

/**
 * The File Entry and the Extended File Entry, which hold a file's attributes and say where its data lies. The extended
 * form inserts four fields, so the two forms keep most fields at different offsets. A field that only the extended form
 * has is null in {@link #PLAIN}.
 */
public final class FileEntry {
    public static final FileEntry PLAIN = new FileEntry(false);
    public static final FileEntry EXTENDED = new FileEntry(true);

    public final Layout layout;
    public final NumberField uid;
    public final NumberField gid;
    public final NumberField permissions;
    public final NumberField linkCount;
    public final NumberField informationLength;
    public final @Nullable NumberField objectSize;
    public final NumberField blocksRecorded;
    public final GroupField accessed;
    public final GroupField modified;
    public final @Nullable GroupField created;
    public final GroupField attributesChanged;
    public final NumberField checkpoint;
    public final GroupField attributeIcb;
    public final @Nullable GroupField streamDirectory;
    public final GroupField implementation;
    public final NumberField uniqueId;
    public final NumberField attributesLength;
    public final NumberField descriptorsLength;
    public final TailField attributes;
    public final TailField descriptors;

    private FileEntry(boolean extended) {
        // Shared fields cite 4/14.9, because the extended entry's clause, 4/14.17, only refers back to it.
        layout = new Layout(extended ? "Extended File Entry" : "File Entry", "ECMA-167 4/14");
        Layout longAd = AllocationDescriptor.LONG.layout;
        IcbTag.head(layout);
        uid = layout.u32(36, "Uid", ".9.3").meaning(FileEntry::describeId);
        gid = layout.u32(40, "Gid", ".9.4").meaning(FileEntry::describeId);
        permissions = layout.u32(44, "Permissions", ".9.5").only(0x7FFF).meaning(Permissions::describe);
        linkCount = layout.u16(48, "File Link Count", ".9.6");
        layout.u8(50, "Record Format", ".9.7").is(0);
        layout.u8(51, "Record Display Attributes", ".9.8").is(0);
        layout.u32(52, "Record Length", ".9.9").is(0);
        informationLength = layout.u64(56, "Information Length", ".9.10").meaning(bytes -> bytes + " bytes");
        objectSize = extended ? layout.u64(64, "Object Size", ".17.11") : null;
        blocksRecorded = layout.u64(extended ? 72 : 64, "Logical Blocks Recorded", ".9.11");
        accessed = layout.group(extended ? 80 : 72, "Access Date and Time", ".9.12", Timestamp.LAYOUT);
        modified = layout.group(extended ? 92 : 84, "Modification Date and Time", ".9.13", Timestamp.LAYOUT);
        created = extended ? layout.group(104, "Creation Date and Time", ".17.15", Timestamp.LAYOUT) : null;
        attributesChanged = layout.group(extended ? 116 : 96, "Attribute Date and Time", ".9.14", Timestamp.LAYOUT);
        checkpoint = layout.u32(extended ? 128 : 108, "Checkpoint", ".9.15").within(1, 0xFFFF_FFFFL);
        if (extended) {
            layout.reserved(132, 4);
        }
        attributeIcb = layout.group(extended ? 136 : 112, "Extended Attribute ICB", ".9.16", longAd);
        streamDirectory = extended ? layout.group(152, "Stream Directory ICB", ".17.20", longAd) : null;
        implementation =
                layout.group(extended ? 168 : 128, "Implementation Identifier", ".9.17", EntityId.IMPLEMENTATION);
        uniqueId = layout.u64(extended ? 200 : 160, "Unique ID", ".9.18");
        attributesLength = layout.u32(extended ? 208 : 168, "Length of Extended Attributes", ".9.19");
        descriptorsLength = layout.u32(extended ? 212 : 172, "Length of Allocation Descriptors", ".9.20");
        attributes = layout.tail("Extended Attributes", ".9.21", attributesLength::get)
                .holding((entry, attribute) -> ExtendedAttribute.layoutOf(attribute));
        descriptors = layout.tail("Allocation Descriptors", ".9.22", descriptorsLength::get)
                .holding((entry, descriptor) -> IcbTag.descriptorLayout(entry))
                .meaning(entry -> "the file's data, embedded");
    }

    private static String describeId(long id) {
        return id == 0xFFFF_FFFFL ? "not specified" : "";
    }

    /** The form of the entry that these bytes hold, going by its tag. */
    public static Optional<FileEntry> formOf(Bytes bytes) {
        if (Tag.is(DescriptorType.EXTENDED_FILE_ENTRY, bytes)) {
            return Optional.of(EXTENDED);
        }
        return Tag.is(DescriptorType.FILE_ENTRY, bytes) ? Optional.of(PLAIN) : Optional.empty();
    }

    /** The form for new entries. The extended form exists from UDF 2.00 on. */
    public static FileEntry forRevision(Revision revision) {
        return revision.atLeast(Revision.V2_00) ? EXTENDED : PLAIN;
    }

    public DescriptorType type() {
        return this == EXTENDED ? DescriptorType.EXTENDED_FILE_ENTRY : DescriptorType.FILE_ENTRY;
    }

    /** Copies the entry's tag location into the tag of its Extended Attribute Header Descriptor, if it has one. */
    public static void relocateAttributeHeader(Bytes entry) {
        FileEntry form = formOf(entry).orElse(null);
        if (form != null && Tag.is(DescriptorType.ATTRIBUTE_HEADER, form.attributes.in(entry))) {
            Tag.relocate(form.attributes.in(entry), Tag.LOCATION.get(entry));
        }
    }
}
