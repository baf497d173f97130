package org.pitland.iso9660.edit;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/** New directory records, and the Rock Ridge entries in them. */
class RecordBuilderTest {
    private static final Bytes IDENTIFIER = Bytes.of("A.;1".getBytes(US_ASCII));
    private static final Instant TIME = Instant.parse("2021-03-27T14:05:09Z");

    private static EditableEntry withRockRidge(EntryKind kind, String name, String target) {
        List<Bytes> entries = new ArrayList<>(RockRidge.blankAttributes(kind));
        entries.addAll(RockRidge.nameEntries(name));
        entries.addAll(RockRidge.targetEntries(target));
        return RecordBuilder.create(Hierarchies.ROCK_RIDGE.create(), IDENTIFIER, kind, List.of(), entries);
    }

    private static IsoEntry plainFile(ByteRange data) {
        return RecordBuilder.create(Hierarchies.PLAIN.create(), IDENTIFIER, EntryKind.FILE, List.of(data), List.of())
                .stored;
    }

    private static String hex(List<Bytes> parts) {
        return HexFormat.of().formatHex(Bytes.joining(parts).array());
    }

    @Test
    void aRecordHasTheBytesOfTheStandard() {
        IsoEntry file = plainFile(new ByteRange(0x20 * SECTOR, 0x0102));
        RecordBuilder.setAttributes(file, Attributes.of(0644, TIME).withHidden(true));

        String expected = "26 00 2000000000000020 0201000000000102 79031b0e050900 01 00 00 01000001 04 412e3b31 00";
        assertThat(hex(file.records())).isEqualTo(expected.replace(" ", ""));
        assertThat(file.name()).isEqualTo("A");
    }

    @Test
    void aFileOfMoreThan4GibibytesHasARecordForEachExtent() {
        ByteRange data = new ByteRange(100 * SECTOR, 9L << 30);
        IsoEntry file = plainFile(data);

        assertThat(file.records())
                .map(DirectoryRecord.SIZE::get)
                .containsExactly(0xFFFF_F800L, 0xFFFF_F800L, 0x4000_1000L);
        assertThat(file.records()).map(DirectoryRecord.FLAGS::get).containsExactly(0x80L, 0x80L, 0L);
        assertThat(file.ranges()).containsExactly(data);
    }

    @Test
    void rockRidgeKeepsAModeAnOwnerAndTimes() {
        IsoEntry file = withRockRidge(EntryKind.FILE, "a", "").stored;
        Attributes attributes = Attributes.of(04750, TIME).withOwner(1000, 100).withTimes(TIME, TIME.plusSeconds(60));

        RecordBuilder.setAttributes(file, attributes);

        assertThat(file.attributes()).isEqualTo(attributes);
        assertThat(SystemUse.MODE.get(file.field(SystemUse.PX).orElseThrow())).isEqualTo(0104750);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "149, 0", "150, 1", "255, 1"})
    void aNameThatDoesNotFitItsRecordGoesToAContinuationArea(int length, int areas) {
        EditableEntry entry = withRockRidge(EntryKind.FILE, "n".repeat(length), "");

        assertThat(entry.stored.name()).isEqualTo("n".repeat(length));
        assertThat(entry.areas).hasSize(areas);
        assertThat(entry.stored.first().length()).isEven().isLessThanOrEqualTo(254);
    }

    @Test
    void aLinksComponentsHaveTheFlagsOfTheStandard() {
        assertThat(hex(RockRidge.targetEntries("/.././a")))
                .isEqualTo("534c0e0100" + "0800" + "0400" + "0200" + "000161");
    }

    static List<String> targets() {
        return List.of("/", "a", "/etc/hosts", "../a/./Ж", "Ж".repeat(200), ("t".repeat(254) + "/").repeat(15) + "end");
    }

    @ParameterizedTest
    @MethodSource("targets")
    void aLinksTargetComesBack(String target) {
        EditableEntry link = withRockRidge(EntryKind.SYMBOLIC_LINK, "link", target);

        assertThat(link.stored.kind()).isEqualTo(EntryKind.SYMBOLIC_LINK);
        assertThat(RockRidge.target(link.stored)).isEqualTo(target);
        assertThat(link.areas.keySet()).allMatch(area -> area.length() <= SECTOR);
    }

    @Test
    void renamingKeepsEverythingButTheName() {
        IsoEntry link = withRockRidge(EntryKind.SYMBOLIC_LINK, "n".repeat(255), "../a").stored;
        RecordBuilder.setAttributes(link, Attributes.of(0777, TIME));

        IsoEntry renamed = RecordBuilder.renamed(link, Bytes.of("B.;1".getBytes(US_ASCII)), "b").stored;

        assertThat(List.of(renamed.identifier(), renamed.name(), RockRidge.target(renamed)))
                .containsExactly("B.;1", "b", "../a");
        assertThat(renamed.attributes()).isEqualTo(link.attributes());
    }
}
