package org.pitland.cbm.check;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.pitland.cbm.check.CbmFindings.Stage;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.CmdPartition;
import org.pitland.cbm.read.CmdPartitionTable;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;

/**
 * Checks a Commodore image: first the partition table, and then each disk in these passes.
 *
 * <ol>
 *   <li>{@link DirectoryPass}: headers and the chains of directories.
 *   <li>{@link ChainPass}: the chains of files.
 *   <li>{@link EntryPass}: the entries of the files whose chains are sound, with {@link SideSectorPass} for relative
 *       files.
 *   <li>{@link BamPass}: the BAM.
 *   <li>{@link SectorErrors}: the image's error bytes.
 * </ol>
 *
 * <p>The passes change nothing. A repair applies one {@linkplain CbmFindings.Stage stage} of fixes, and its caller then
 * checks the image again.
 */
public final class CbmChecker implements CheckResult {
    private final CbmImage image;
    private CbmFindings found = new CbmFindings();

    /**
     * Runs the check. A repair changes the blocks of {@code image} in place, so nothing else may be reading that
     * object.
     */
    public CbmChecker(CbmImage image, Progress progress) throws IOException {
        this.image = image;
        try {
            if (image.table().isPresent()) {
                checkTable(image.table().get());
            }
            BlockUsage usage = new BlockUsage(image);
            for (DosDisk disk : usage.disks()) {
                progress.update("Checking", disk.start(), image.sectors().count());
                checkDisk(new DiskCheckState(disk, usage, found));
            }
        } catch (DamageException tangled) {
            found = new CbmFindings();
            found.add(CbmProblem.CHAINS_TANGLED.at(image.rootPlace().start(), String.valueOf(tangled.getMessage())));
        }
    }

    private void checkTable(CmdPartitionTable table) throws IOException {
        if (!table.isSigned()) {
            Bytes device = image.sectors().block(table.deviceBlock());
            long offset = Sectors.offsetOf(table.deviceBlock());
            Finding finding = CbmProblem.HEADER_FIELD.at(offset, "the system area lacks its signature");
            Bytes fresh = SystemArea.deviceBlock(table.areaStart());
            found.add(finding, Stage.DETAILS, "write the device block again", () -> device.put(0, fresh));
        }
        for (CmdPartition partition : table.partitions()) {
            long offset = partition.place().start();
            Optional<String> fault = table.faultOf(partition);
            if (fault.isPresent()) {
                found.add(CbmProblem.PARTITION_RANGE.at(offset, fault.get()));
            } else if (partition.disk().isEmpty()
                    && Dos.ofPartition(partition.type()).isPresent()) {
                found.add(CbmProblem.PARTITION_UNFORMATTED.at(
                        offset,
                        "partition " + partition.number() + " should hold a " + SystemArea.typeName(partition.type())
                                + " disk, but is not formatted or is too small"));
            }
        }
    }

    private static void checkDisk(DiskCheckState check) throws IOException {
        new DirectoryPass(check, check.disk).run();
        EntryPass entries = new EntryPass(check);
        // Whether a GEOS file is VLIR decides how its chains are read, so this is asked even of a file with bad chains.
        for (DosFile file : check.files()) {
            entries.checkStructure(file);
        }
        for (DosFile file : new ChainPass(check).run()) {
            entries.run(file);
        }
        new BamPass(check, check.disk).run();
        SectorErrors.report(check);
    }

    @Override
    public List<Finding> findings() {
        return found.findings();
    }

    @Override
    public boolean repair(Instant now) throws IOException {
        boolean mended = found.applyFirstStage();
        image.sectors().flush();
        return mended;
    }
}
