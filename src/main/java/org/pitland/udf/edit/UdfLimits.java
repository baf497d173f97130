package org.pitland.udf.edit;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.layout.Bytes;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.allocation.NodeWriter;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.udf.descriptor.PrimaryVolumeDescriptor;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.resize.PartitionResizer;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;

/**
 * What a UDF volume can store, as an edit has left it so far.
 *
 * @param strategy the ICB strategy that new entries get
 */
record UdfLimits(EditContext context, int strategy) implements Limits {
    @Override
    public void checkName(EntryPath path) throws FileSystemException {
        path.checkStorable();
        checkLength(path, path.name(), "the name");
    }

    static void checkTarget(EntryPath link, String target) throws FileSystemException {
        if (target.isEmpty()
                || target.indexOf(0) >= 0
                || PathComponent.sizeFor(target) > PathComponent.MAX_TARGET_BYTES) {
            throw link.refusal("a link's target cannot be empty, hold a zero character or take more than "
                    + PathComponent.MAX_TARGET_BYTES + " bytes");
        }
        for (String name : target.split("/", -1)) {
            checkLength(link, name, "a name in the link's target");
        }
    }

    private static void checkLength(EntryPath path, String name, String what) throws FileSystemException {
        if (OstaText.encodedLength(name) > OstaText.MAX_NAME_BYTES) {
            String limit = OstaText.isWide(name) ? "127 where any is outside Latin-1" : "254";
            throw path.refusal(what + " is too long: it has " + name.length() + " characters, and UDF allows " + limit
                    + "; shorten it");
        }
    }

    @Override
    public Optional<String> refusalOf(Feature feature) {
        return Optional.empty();
    }

    @Override
    public Optional<String> linkWarning() {
        return Optional.of("7-Zip cannot open a UDF volume that holds a symbolic link");
    }

    @Override
    public SizeEstimator sizeEstimator() {
        NodeWriter nodes = context.nodes();
        int copies = context.volume().mirror().isPresent() ? 2 : 1;
        return new UdfSizeEstimator(context.blockSize(), nodes.form(), strategy, nodes.embedsData(), copies);
    }

    /** A duplicated metadata partition's free blocks count twice, as its entries do in the {@link #sizeEstimator}. */
    @Override
    public long freeBytes() throws IOException {
        long blocks = context.blocks().freeBlocks();
        MetadataPartition metadata =
                context.volume().first(MetadataPartition.class).orElse(null);
        if (metadata != null) {
            blocks += context.freeSpace().freeBlocks(metadata) * (metadata.isDuplicated() ? 2 : 1);
        }
        return blocks * context.blockSize();
    }

    @Override
    public boolean growsByItself() {
        return PartitionResizer.growsByItself(context.volume());
    }

    @Override
    public boolean ignoresCase() {
        LogicalVolume volume = context.volume();
        Stream<Bytes> primary = volume.session().primaryVolume().stream()
                .map(SectorDescriptor::bytes)
                .flatMap(bytes -> Stream.of(
                        PrimaryVolumeDescriptor.APPLICATION.in(bytes),
                        PrimaryVolumeDescriptor.IMPLEMENTATION.in(bytes)));
        return Stream.concat(primary, Stream.of(LogicalVolumeDescriptor.IMPLEMENTATION.in(volume.descriptor())))
                .map(EntityId.IDENTIFIER::get)
                .anyMatch(Limits::namesMicrosoftsTool);
    }
}
