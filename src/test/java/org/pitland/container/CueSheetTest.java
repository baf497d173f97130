package org.pitland.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Dumps;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

class CueSheetTest {
    private static final byte[] AUDIO = Trees.noise(75 * Dumps.RAW, 1);

    @TempDir
    Path folder;

    private Path tree;

    @BeforeEach
    void makeATree() throws IOException {
        tree = Trees.file(folder.resolve("tree/f"), 9000).getParent();
    }

    private byte[] volume(String options) throws IOException {
        return Files.readAllBytes(Masters.genisoimage(tree, "-R -no-pad " + options));
    }

    private void assertOpens(String sheet) throws IOException {
        assertThat(Manifests.ofImage(Trees.text(folder.resolve("disc.cue"), sheet.replace("|", "\r\n"))))
                .isEqualTo(Manifests.ofFolder(tree));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"audio.bin\" BINARY", "\"absent.wav\" WAVE"})
    void theDataMayFollowAFileOfAudio(String audio) throws IOException {
        Files.write(folder.resolve("audio.bin"), AUDIO);
        Files.write(folder.resolve("data.bin"), volume("-udf"));
        assertOpens("FILE " + audio
                + "| TRACK 01 AUDIO| INDEX 01 00:00:00|file data.bin binary|\ttrack 2 mode1/2048|index 1 0:0:0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-C 0,11625"})
    void theDataMayFollowAudioAndAPregapInOneFile(String session) throws IOException {
        Files.write(
                folder.resolve("disc.bin"),
                Dumps.joined(AUDIO, new byte[150 * Dumps.RAW], Dumps.raw(volume(session), 2, 11625), AUDIO));
        assertOpens(
                "REM made by hand|FILE \"disc.bin\" BINARY|TRACK 01 AUDIO|TITLE \"Track\"|INDEX 01 00:00:00|TRACK 02"
                        + " MODE2/2352|INDEX 00 00:01:00|INDEX 01 00:03:00");
    }

    @Test
    void tracksOfOneFileMayDifferInTheSizeOfTheirSectors() throws IOException {
        Files.write(folder.resolve("disc.bin"), Dumps.joined(AUDIO, Dumps.mode2(volume(""))));
        assertOpens("FILE disc.bin BINARY|TRACK 01 AUDIO|INDEX 01 00:00:00|TRACK 02 MODE2/2336|PREGAP 00:02:00|INDEX 01"
                + " 00:01:00");
    }

    @Test
    void theNewestSessionIsFoundBehindTheGapThatTheSheetLeavesOut() throws IOException {
        byte[] first = volume("");
        Files.write(folder.resolve("one.bin"), first);
        Trees.file(tree.resolve("later"), 3000);
        Files.write(
                folder.resolve("two.bin"),
                volume("-M " + folder.resolve("one.bin") + " -x f -C 0," + (first.length / 2048 + 11400)));
        String sheet = "REM SESSION 01|FILE one.bin BINARY|TRACK 01 MODE1/2048|INDEX 01 00:00:00|"
                + "REM SESSION 02|FILE two.bin BINARY|TRACK 02 MODE1/2048|INDEX 01 00:00:00";
        assertOpens(sheet);
        Files.delete(folder.resolve("two.bin"));
        assertThat(Pitland.run("ls", folder.resolve("disc.cue")).err()).contains("'two.bin' is not beside");
    }

    @ParameterizedTest
    @CsvSource({"TRACK 01 AUDIO,only audio", "TRACK 01 MODE9,line 2", "TRACK 01 MODE1/2352|INDEX 01 zz,line 3"})
    void aSheetThatLeadsToNoDataSaysWhy(String tracks, String words) throws IOException {
        Pitland.attempt("ls", Trees.text(folder.resolve("bad.cue"), ("FILE x.bin BINARY|" + tracks).replace('|', '\n')))
                .failed(1, "bad.cue", words);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--sector-2336"})
    void aVideoCdsStreamComesOutWithEveryByteOfItsForm2Sectors(String option) throws IOException {
        Path video = folder.resolve("video.mpg");
        Peers.program(
                "ffmpeg",
                Pitland.options(
                        "-nostdin -loglevel error -f lavfi -i testsrc=s=352x288:d=1 -f lavfi -i anullsrc -t 1 -target"
                                + " pal-vcd"),
                video);
        Path cue = folder.resolve("vcd.cue");
        Peers.program(
                "vcdimager", Pitland.options("-t vcd2 " + option), "-c", cue, "-b", folder.resolve("vcd.bin"), video);

        byte[] stream = Pitland.run("cat", cue, "MPEGAV/AVSEQ01.DAT").bytes();
        byte[] source = Files.readAllBytes(video);
        assertThat(stream.length % 2324).isZero();
        assertThat(Dumps.offsetOf(stream, Files.write(video, Arrays.copyOf(source, 20 * 2324))) % 2324)
                .isZero();
        assertThat(Pitland.run("ls", "-l", cue, "MPEGAV").out()).contains(" " + stream.length + " ");
        assertThat(Pitland.run("check", cue).out()).endsWith("clean\n");
    }
}
