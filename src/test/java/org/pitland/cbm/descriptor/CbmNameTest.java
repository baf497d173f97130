package org.pitland.cbm.descriptor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CbmNameTest {
    @ParameterizedTest
    @CsvSource({
        "HELLO, hello.prg",
        "A/B, a%2Fb.prg",
        "50%, 50%.prg",
        "50%AB, 50%25ab.prg",
        "A.SEQ, a.seq.prg",
        "\u00C1B, Ab.prg",
        "a~2, %61%7E2.prg",
        "'', .prg"
    })
    void aNameIsAsPlainAsItCanBe(String raw, String host) {
        assertThat(CbmName.ofFile(raw, "prg", 0)).hasToString(host);
    }

    @ParameterizedTest
    @CsvSource({
        "GAME.PRG, GAME",
        "README, README",
        "game, GAME",
        "GAME.prg, \u00C7\u00C1\u00CD\u00C5",
        "notes.txt, NOTES.TXT"
    })
    void capitalsMeanUnshiftedLettersUnlessTheNameIsAsListed(String host, String raw) {
        assertThat(CbmName.parse(host).rawOfFile()).isEqualTo(raw);
    }

    @Test
    void everyNameComesBackAndIsSafeOnAnyHost() {
        Random random = new Random(8);
        List<String> awkward =
                List.of("%", "2", "F", "A", ".", " ", "~", "/", ".PRG", ".CBM120", ".REL5", "\u00A0", "\u00C1");
        for (int round = 0; round < 5000; round++) {
            StringBuilder text = new StringBuilder();
            for (int parts = random.nextInt(10); parts > 0; parts--) {
                text.append(
                        random.nextBoolean()
                                ? awkward.get(random.nextInt(awkward.size()))
                                : (char) random.nextInt(256));
            }
            String raw = text.substring(0, Math.min(16, text.length())).replaceAll("\u00A0+\\z", "");
            int copy = 1 + random.nextInt(3);
            String file = CbmName.ofFile(raw, "rel", 9).withCopy(copy).toString();
            String geos = CbmName.ofFile(raw, "cvt", 0).withCopy(copy).toString();
            String folder = CbmName.ofFolder(raw).withCopy(copy).toString();

            assertThat(List.of(
                            CbmName.parse(file).rawOfFile(),
                            CbmName.parse(geos).rawOfFile(),
                            CbmName.parseFolder(folder).rawOfFolder()))
                    .containsOnly(raw);
            assertThat(CbmName.parse(folder).extension()).isEmpty();
            assertThat(List.of(file, geos, folder))
                    .allMatch(name -> name.matches("[ -~&&[^/\\\\:*?\"<>|]]*[^. ]")
                            && CbmName.parse(name).copy() == copy);
        }
    }
}
