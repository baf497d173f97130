package org.pitland.layout;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads, checks, describes and changes an example structure that has one field of each kind. */
class LayoutTest {
    private static final Pointer.Resolver BLOCKS_OF_512 = pointer -> OptionalLong.of(512 * pointer.block());

    private static final Layout ADDRESS = new Layout("Address", "7.1");
    private static final NumberField BLOCK = ADDRESS.u16(0, "Block", ".1").pointsInto(Pointer.OWN);

    private static final Layout EXAMPLE = new Layout("Example", "9");
    private static final NumberField VERSION = EXAMPLE.u8(0, "Version", ".1").within(1, 2);
    private static final NumberField FLAGS =
            EXAMPLE.u8(1, "Flags", ".2").flags("hidden", "locked").only(3);
    private static final ValueField<String> NAME = EXAMPLE.value(2, 4, "Name", ".3", Codec.LATIN_1);
    private static final ValueField<Bytes> RESERVED = EXAMPLE.reserved(6, 1);
    private static final GroupField NEXT = EXAMPLE.group(7, "Next", "", ADDRESS);
    private static final NumberField SIZE = EXAMPLE.number(9, 2, NumberField.Order.BOTH, "Size", ".5");
    private static final NumberField SUM = EXAMPLE.u8(13, "Sum", ".6").checks(bytes -> VERSION.get(bytes) + 1);
    private static final TailField TABLE =
            EXAMPLE.tail("Table", ".7", SIZE::get).holding(ADDRESS);
    private static final TailField PADDING =
            EXAMPLE.tail("Padding", ".8", bytes -> 1).zeroed();

    private final Bytes example = hex("02 02 61620000 00 0500 04000004 03 0600 0700 00");

    private static Bytes hex(String digits) {
        return Bytes.of(HexFormat.of().parseHex(digits.replace(" ", "")));
    }

    private FieldValue row(String name) {
        return EXAMPLE.describe(example, BLOCKS_OF_512).stream()
                .filter(row -> row.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aLayoutRefusesAFieldAtTheWrongOffset() {
        Layout layout = new Layout("Example", "1");
        layout.u16(0, "First", "");
        assertThatThrownBy(() -> layout.u16(4, "Second", "")).hasMessageContaining("should be at 2");
    }

    @Test
    void aLayoutRefusesAFixedFieldAfterATail() {
        Layout layout = new Layout("Example", "1");
        layout.tail("Tail", "", bytes -> 0);
        assertThatThrownBy(() -> layout.u8(0, "Late", "")).isInstanceOf(IllegalStateException.class);
    }

    @ParameterizedTest
    @CsvSource({"LITTLE, 030201", "BIG, 010203", "BOTH, 030201010203"})
    void aNumberIsStoredInItsByteOrder(NumberField.Order order, String stored) {
        Layout layout = new Layout("Example", "1");
        NumberField number = layout.number(0, 3, order, "Number", "");
        Bytes bytes = Bytes.zeroed(layout.size());

        number.set(bytes, 0x01_0203);

        assertThat(HexFormat.of().formatHex(bytes.array())).isEqualTo(stored);
        assertThat(number.get(bytes)).isEqualTo(0x01_0203);
        assertThat(number.maximum()).isEqualTo(0xFF_FFFF);
        assertThatIllegalArgumentException().isThrownBy(() -> number.set(bytes, 0x100_0000));
    }

    @Test
    void eachFieldReadsItsOwnBytes() {
        assertThat(NAME.get(example)).isEqualTo("ab");
        assertThat(BLOCK.get(NEXT.in(example))).isEqualTo(5);
        assertThat(TABLE.elementsIn(example)).map(BLOCK::get).containsExactly(6L, 7L);
        assertThat(PADDING.offsetIn(example)).isEqualTo(18);
        assertThat(List.of((long) EXAMPLE.size(), EXAMPLE.sizeOf(example))).containsExactly(14L, 19L);
    }

    @Test
    void aTailThatClaimsTooMuchGivesOnlyItsWholeElements() {
        SIZE.set(example, 60_000);

        assertThat(EXAMPLE.sizeOf(example)).isEqualTo(60_015);
        assertThat(TABLE.elementsIn(example)).hasSize(2);
        assertThat(PADDING.in(example).length()).isZero();
    }

    @Test
    void aDescriptionHasARowForEachFieldCountedFromTheStructuresStart() {
        Bytes embedded = Bytes.joining(List.of(Bytes.zeroed(100), example)).from(100);

        assertThat(EXAMPLE.describe(embedded, BLOCKS_OF_512))
                .extracting(
                        FieldValue::name, FieldValue::depth, FieldValue::offset, FieldValue::length, FieldValue::clause)
                .containsExactly(
                        tuple("Version", 0, 0, 1, "9.1"),
                        tuple("Flags", 0, 1, 1, "9.2"),
                        tuple("Name", 0, 2, 4, "9.3"),
                        tuple("Reserved", 0, 6, 1, "9"),
                        tuple("Next", 0, 7, 2, "7.1"),
                        tuple("Block", 1, 7, 2, "7.1.1"),
                        tuple("Size", 0, 9, 4, "9.5"),
                        tuple("Sum", 0, 13, 1, "9.6"),
                        tuple("Table", 0, 14, 4, "9.7"),
                        tuple("[0] Address", 1, 14, 2, "7.1"),
                        tuple("Block", 2, 14, 2, "7.1.1"),
                        tuple("[1] Address", 1, 16, 2, "7.1"),
                        tuple("Block", 2, 16, 2, "7.1.1"),
                        tuple("Padding", 0, 18, 1, "9.8"));
        assertThat(row("Flags").meaning()).isEqualTo("locked");
        assertThat(row("Block").target()).hasValue(5 * 512);
        assertThat(row("Block").withTargetMoved(10).target()).hasValue(5 * 512 + 10);
    }

    @Test
    void aWrongChecksumIsMarkedAndItsEditorOffersTheRightValue() {
        assertThat(row("Sum").validity()).isEqualTo(FieldValue.Validity.VALID);

        SUM.set(example, 9);

        assertThat(row("Sum").validity()).isEqualTo(FieldValue.Validity.INVALID);
        assertThat(row("Sum").editor().get().text()).isEqualTo("3");
    }

    @Test
    void eachForbiddenValueIsAViolationThatItsFixRemoves() {
        assertThat(EXAMPLE.violations(example)).isEmpty();
        VERSION.set(example, 3);
        FLAGS.set(example, 0x82);
        RESERVED.set(example, hex("ff"));
        SIZE.in(example).putNumber(2, 2, 0);
        PADDING.in(example).putNumber(0, 1, 1);

        List<Violation> violations = EXAMPLE.violations(example);
        violations.forEach(violation -> violation.fix().run());

        assertThat(violations).map(Violation::field).containsExactly("Version", "Flags", "Reserved", "Size", "Padding");
        assertThat(example.toArray())
                .isEqualTo(
                        hex("01 02 61620000 00 0500 04000004 03 0600 0700 00").array());
    }

    @Test
    void aFieldThatIsCutOffIsNoViolation() {
        assertThat(EXAMPLE.violations(example.slice(0, 11))).isEmpty();
        assertThat(EXAMPLE.violations(Bytes.zeroed(0))).isEmpty();
    }

    @Test
    void movingPointersReachesGroupsAndTables() {
        EXAMPLE.movePointers(example, pointer -> pointer.block() + 0x10);

        assertThat(example.toArray())
                .isEqualTo(
                        hex("02 02 61620000 00 1500 04000004 03 1600 1700 00").array());
    }

    @ParameterizedTest
    @CsvSource({"Size, 258, 02010102", "Size, ' 0xFF ', ff0000ff", "Name, xyz, 78797a00", "Table, 0A 0b, 0a0b0000"})
    void anEditorEncodesWhatIsTyped(String field, String typed, String stored) {
        assertThat(row(field).editor().get().encoder().apply(typed))
                .isEqualTo(hex(stored).array());
    }

    @ParameterizedTest
    @CsvSource({"Size, 65536", "Size, -1", "Size, many", "Name, abcde", "Name, Ж", "Table, 0A0", "Table, 0102030405"})
    void anEditorRefusesWhatItsFieldCannotHold(String field, String typed) {
        FieldEditor editor = row(field).editor().get();

        assertThatIllegalArgumentException().isThrownBy(() -> editor.encoder().apply(typed));
    }

    @Test
    void paddedTextOfTwoByteCharactersFitsAFieldOfOddLength() {
        Codec<String> codec = Codec.padded(UTF_16BE, ' ');
        Bytes field = Bytes.zeroed(5);

        codec.write(field, "Ж");
        assertThat(field.toArray()).isEqualTo(hex("0416 0020 00").array());
        assertThat(codec.read(field)).isEqualTo("Ж");

        codec.write(field, "abc");
        assertThat(codec.read(field)).isEqualTo("ab");
    }
}
