package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.edit.BootEditor;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Keeps all the ISO 9660 trees and the boot entries in step with a leading tree, whose files' data they share. Each
 * change is told here while the leading tree is still as it was before it.
 */
public final class IsoWriter {
    private static final Set<String> RECOGNITION =
            Set.of(IsoDescriptor.STANDARD, "BEA01", "NSR02", "NSR03", "TEA01", "BOOT2");

    /** The folders that are to get a new entry, found before the leading tree has it. */
    public static final class Insertion {
        private final Map<EditableHierarchy, EditableDirectory> folders = new LinkedHashMap<>();
        private final String name;

        private Insertion(String name) {
            this.name = name;
        }

        public void insert(EntryKind kind, List<ByteRange> data, String target, Attributes attributes) {
            folders.forEach((tree, folder) -> tree.add(folder, name, kind, data, target, attributes));
        }
    }

    private final IsoImage image;
    private final SectorAllocator sectors;
    private final List<EditableHierarchy> trees = new ArrayList<>();
    private final List<EntryMatcher> followers = new ArrayList<>();
    private final BootWriter boot;
    private final long oldSize;

    /** {@code leading} is the one of the image's own trees that {@code guide} stands for, if it is one. */
    IsoWriter(IsoImage image, EditedTree guide, @Nullable EditableHierarchy leading, SectorAllocator sectors)
            throws IOException {
        this.image = image;
        this.sectors = sectors;
        oldSize = image.device().size();
        boot = new BootWriter(image, guide, sectors);
        for (Hierarchy hierarchy : image.hierarchies()) {
            EditableHierarchy tree = leading != null && leading.hierarchy.equals(hierarchy)
                    ? leading
                    : EditableHierarchy.read(image, hierarchy);
            trees.add(tree);
            followers.add(new EntryMatcher(tree, guide, tree == leading));
        }
        // The leading tree changes last, so that the others can still ask it.
        followers.sort(Comparator.comparing(EntryMatcher::leads));
        if (leading == null && isStub(guide)) {
            followers.clear();
        }
    }

    /** For an image on which another file system leads. */
    public static IsoWriter following(IsoImage image, EditedTree guide, SectorAllocator sectors) throws IOException {
        return new IsoWriter(image, guide, null, sectors);
    }

    /** A stub has nothing in common with the leading tree, as where it only holds a note that UDF is needed. */
    private boolean isStub(EditedTree guide) throws IOException {
        for (EntryMatcher follower : followers) {
            if (follower.hasCommonEntry()) {
                return false;
            }
        }
        Set<Long> booting = boot.starts();
        return !guide.namesIn(EntryPath.ROOT).isEmpty()
                || trees.stream()
                        .flatMap(tree -> tree.root.entries().stream())
                        .anyMatch(member -> !booting.contains(member.dataStart()));
    }

    public Insertion prepareInsertion(EntryPath path) throws IOException {
        Insertion slot = new Insertion(path.name());
        for (EntryMatcher follower : followers) {
            follower.directory(path.parent()).ifPresent(folder -> slot.folders.put(follower.tree(), folder));
        }
        return slot;
    }

    public void delete(EntryPath path) throws IOException {
        boot.noteDeletion(path);
        for (EntryMatcher follower : followers) {
            Optional<EditableEntry> member = follower.entry(path);
            if (member.isPresent()) {
                follower.tree().remove(follower.directory(path.parent()).orElseThrow(), member.get());
            }
        }
    }

    /** What moves into a folder that a tree lacks leaves that tree. */
    public void move(EntryPath from, EntryPath to) throws IOException {
        for (EntryMatcher follower : followers) {
            Optional<EditableEntry> member = follower.entry(from);
            Optional<EditableDirectory> target = follower.directory(to.parent());
            if (member.isPresent()) {
                EditableDirectory source = follower.directory(from.parent()).orElseThrow();
                target.ifPresentOrElse(
                        folder -> follower.tree().move(source, member.get(), folder, to.name()),
                        () -> follower.tree().remove(source, member.get()));
            }
        }
    }

    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        for (EntryMatcher follower : followers) {
            Optional<EditableEntry> member = follower.entry(path);
            if (path.isRoot() || member.isPresent()) {
                follower.tree().setAttributes(member.orElse(null), attributes);
            }
        }
    }

    /** Sets a text of every descriptor, cut to fit. */
    public void setText(Function<IsoDescriptor, ValueField<String>> field, String text) {
        for (Hierarchy hierarchy : image.hierarchies()) {
            hierarchy
                    .descriptors()
                    .values()
                    .forEach(descriptor -> field.apply(hierarchy.form()).set(descriptor, text));
        }
    }

    public BootEditor boot() {
        return boot;
    }

    /** The sector after the descriptors that announce the image's file systems. */
    private long recognitionEnd() throws IOException {
        long sector = image.descriptors().lastKey() + 1;
        while ((sector + 1) * SECTOR <= oldSize
                && RECOGNITION.contains(
                        IsoDescriptor.IDENTIFIER.get(Bytes.of(image.device().read(sector * SECTOR, SECTOR))))) {
            sector++;
        }
        return sector;
    }

    /** Takes the last sectors that are needed, and writes the trees. The image's size need not be final. */
    public void writeTrees() throws IOException {
        ByteRange vacated = new ByteRange(recognitionEnd() * SECTOR, boot.gainsCatalog() ? SECTOR : 0);
        if (boot.gainsCatalog()
                && (!sectors.claim(vacated.start() / SECTOR)
                        || trees.stream().flatMap(tree -> tree.data().stream()).anyMatch(vacated::overlaps))) {
            throw new IOException("the image has no room among its descriptors for a boot record; convert it first");
        }
        boot.resolveImages();
        for (EditableHierarchy tree : trees) {
            new HierarchyWriter(tree, image.device(), sectors, vacated).write();
        }
    }

    /** The sectors of deleted files that no tree and no boot entry needs any more. */
    List<ByteRange> unreferencedData() {
        Set<Long> booting = boot.starts();
        List<ByteRange> dropped = trees.stream()
                .flatMap(tree -> tree.droppedData.stream())
                .filter(range -> !booting.contains(range.start()))
                .toList();
        return dropped.isEmpty()
                ? dropped
                : ByteRange.subtract(
                        ByteRange.union(dropped),
                        ByteRange.union(trees.stream()
                                .flatMap(tree -> tree.data().stream())
                                .toList()));
    }

    /** Writes the catalog and the descriptors, once the image has its final size and its tail has moved. */
    public void finish(long tailStart, long usedEnd) throws IOException {
        OverlayDevice device = image.device();
        long distance = device.size() - oldSize;
        boot.write(tailStart, distance);
        for (Hierarchy hierarchy : image.hierarchies()) {
            for (Map.Entry<Long, Bytes> descriptor : hierarchy.descriptors().entrySet()) {
                NumberField size = hierarchy.form().spaceSize;
                long end = (hierarchy.origin() + size.get(descriptor.getValue())) * SECTOR;
                if (distance != 0 || usedEnd > end) {
                    size.set(
                            descriptor.getValue(), (Math.max(end, tailStart) + distance) / SECTOR - hierarchy.origin());
                }
                device.update(
                        descriptor.getKey() * SECTOR, descriptor.getValue().toArray());
            }
        }
        if (boot.gainsCatalog() || boot.losesCatalog()) {
            moveDescriptors();
        }
    }

    /** The boot record must be the second descriptor, so all that follow it move by a sector. */
    private void moveDescriptors() throws IOException {
        OverlayDevice device = image.device();
        long at = BootCatalog.recordSector(image).orElse(image.start() + IsoDescriptor.FIRST_SECTOR + 1) * SECTOR;
        Bytes following = Bytes.of(device.read(at, (int) (recognitionEnd() * SECTOR - at)));
        Bytes record = IsoDescriptor.create(IsoDescriptor.BOOT_RECORD);
        IsoDescriptor.BOOT_SYSTEM.set(record, ElTorito.SYSTEM);
        IsoDescriptor.BOOT_CATALOG.set(record, boot.catalogSector());
        device.write(
                at,
                Bytes.joining(
                                boot.gainsCatalog()
                                        ? List.of(record, following)
                                        : List.of(following.from(SECTOR), Bytes.zeroed(SECTOR)))
                        .array());
    }
}
