package org.pitland.cbm;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.Petscii;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.read.CbmEntry;
import org.pitland.cbm.read.CmdPartition;
import org.pitland.cbm.read.CmdPartitionTable;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosFile;
import org.pitland.volume.report.Report.Fact;

/** Lists a directory or a partition table as the drive would, and gives the Commodore facts about one entry. */
final class DriveListing {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    private DriveListing() {}

    static List<String> of(DosDirectory directory) throws IOException {
        DiskHeader header = directory.disk().dos().header();
        String dosType = Petscii.display(header.dosType.get(directory.headerBytes()));
        String title =
                String.format(Locale.ROOT, "%5d \"%-16s\" %-2s %s", 0, directory.label(), directory.id(), dosType);
        List<String> lines = new ArrayList<>(List.of(title.stripTrailing()));
        for (DosFile file : directory.files()) {
            Instant time = DosEntry.TIME.get(file.bytes());
            String type = (file.isClosed() ? " " : "*") + file.type() + (file.isLocked() ? "<" : " ");
            String details = file.start()
                    + (time.equals(Instant.EPOCH) ? "" : "  " + TIME.format(time))
                    + (file.form() == DosFile.Form.RELATIVE ? "  records of " + file.recordLength() : "")
                    + (file.isGeos() ? "  GEOS " + geosKind(file) : "");
            lines.add(line(file.storedBlocks(), file.rawName(), type, details));
        }
        lines.add(String.format(Locale.ROOT, "%5d BLOCKS FREE", directory.disk().blocksFree()));
        return lines;
    }

    static List<String> of(CmdPartitionTable table) {
        return table.partitions().stream().map(DriveListing::line).toList();
    }

    private static String line(CmdPartition partition) {
        String type = " " + SystemArea.typeName(partition.type());
        return line(partition.blocks(), partition.rawName(), type, "partition " + partition.number());
    }

    /**
     * Like the drive, this closes the quotes at a name's first shifted space, and shows the rest of the name after
     * them.
     */
    private static String line(int blocks, String rawName, String type, String details) {
        int end = (rawName + Petscii.PADDING).indexOf(Petscii.PADDING);
        String rest = rawName.substring(Math.min(end + 1, rawName.length()));
        String name = '"' + Petscii.display(rawName.substring(0, end)) + '"' + Petscii.display(rest);
        return String.format(Locale.ROOT, "%5d %-18s%s  %s", blocks, name, type, details);
    }

    private static String geosKind(DosFile file) {
        return DosEntry.GEOS_TYPE.meaningIn(file.bytes()) + (file.form() == DosFile.Form.VLIR ? ", VLIR" : "");
    }

    static List<Fact> factsOf(CbmEntry entry) {
        if (!(entry instanceof DosFile file)) {
            CmdPartition partition = (CmdPartition) entry;
            return List.of(
                    new Fact("partition", (long) partition.number()),
                    new Fact("dostype", SystemArea.typeName(partition.type())),
                    new Fact("blocks", (long) partition.blocks()));
        }
        List<Fact> facts = new ArrayList<>(List.of(
                new Fact("dostype", file.type().name()),
                new Fact("blocks", (long) file.storedBlocks()),
                new Fact("start", file.disk().region().prefix() + file.start()),
                new Fact("locked", file.isLocked()),
                new Fact("closed", file.isClosed())));
        if (file.form() == DosFile.Form.RELATIVE) {
            facts.add(new Fact("recordlength", (long) file.recordLength()));
        }
        if (file.isGeos()) {
            facts.add(new Fact("geos", geosKind(file)));
        }
        return facts;
    }
}
