package org.pitland.iso9660.edit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.FileSystemException;
import java.util.Comparator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.ShortNames;
import org.pitland.volume.entry.EntryPath;

class IsoNamesTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            PLAIN,      read me.txt,    false, 1, READ_ME.TXT;1
            PLAIN,      Makefile,       false, 1, MAKEFILE.;1
            PLAIN,      a.tar.gz,       false, 1, A_TAR.GZ;1
            PLAIN,      .profile,       false, 1, _PROFILE.;1
            PLAIN,      a.toolongtype,  false, 1, A_TOOLONGTYPE.;1
            PLAIN,      v1.2,           true,  1, V1_2
            PLAIN,      a.txt,          false, 2, A2.TXT;1
            ROCK_RIDGE, Жук.txt,        false, 1, ___.TXT;1
            JOLIET,     Жук: 1?.txt,    false, 1, Жук_ 1_.txt
            JOLIET,     Photos,         true,  3, Photos3
            ENHANCED,   Grüße; ok.txt,  false, 1, Gr__e_ ok.txt
            """)
    void anIdentifierHasOnlyWhatItsHierarchyAllows(
            Hierarchies kind, String name, boolean folder, int attempt, String identifier) {
        assertThat(IsoNames.identifier(kind.create(), name, folder, attempt)).isEqualTo(identifier);
    }

    @ParameterizedTest
    @CsvSource({"PLAIN, 24, 12.TXT;1", "JOLIET, 97, 12.txt", "ENHANCED, 144, 12.txt"})
    void aLongNameIsCutBeforeItsNumberAndExtension(Hierarchies kind, int kept, String end) {
        assertThat(IsoNames.identifier(kind.create(), "N".repeat(200) + ".txt", false, 12))
                .isEqualTo("N".repeat(kept) + end);
    }

    @Test
    void aSurrogatePairIsNotCutInHalf() {
        assertThat(IsoNames.identifier(Hierarchies.JOLIET.create(), "😀".repeat(60), true, 1))
                .isEqualTo("😀".repeat(51));
    }

    @ParameterizedTest
    @CsvSource({"ROCK_RIDGE, n, 255", "ROCK_RIDGE, Ж, 127", "JOLIET, Ж, 103"})
    void aLeadingHierarchyRefusesANameThatItWouldHaveToCut(Hierarchies kind, String letter, int longest) {
        assertThatNoException()
                .isThrownBy(() -> IsoNames.check(kind.create(), EntryPath.parse(letter.repeat(longest))));
        assertThatThrownBy(() -> IsoNames.check(kind.create(), EntryPath.parse(letter.repeat(longest + 1))))
                .isInstanceOf(FileSystemException.class);
    }

    @Test
    void recordsAreOrderedByNameAndThenByExtension() {
        Hierarchy plain = Hierarchies.PLAIN.create();

        assertThat(Stream.of("A0.;1", "A.TXT;1", "A_.A;1", "A.C;1", "A", "A.C0;1")
                        .sorted(Comparator.comparing(identifier -> IsoNames.sortKey(plain, identifier))))
                .containsExactly("A", "A.C;1", "A.C0;1", "A.TXT;1", "A0.;1", "A_.A;1");
    }

    @ParameterizedTest
    @CsvSource({"A_LONG_F.TXT, a long file.txt, true", "A_LON000.TXT, a long file.txt, true", "OTHER.TXT, a.txt, false"
    })
    void aShortNameIsRecognisedByItsStart(String shortName, String longName, boolean expected) {
        assertThat(ShortNames.mayBeShortFor(shortName, longName)).isEqualTo(expected);
    }
}
