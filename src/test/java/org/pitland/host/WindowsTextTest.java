package org.pitland.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.testing.Trees;

/** Command lines, consoles and device names as Windows has them. */
class WindowsTextTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "ls  Привет.iso \\sub | ls,Привет.iso,\\sub",
                "add \"a b.iso\" x\"y z\" \"\" | add,a b.iso,xy z,",
                "label a \"say \\\"hi\\\"\" | label,a,say \"hi\"",
                "\"a\"\"b\" \"c\\\\\" d | a\"b,c\\,d",
                "add a.iso \"C:\\My Files\\\" --to \"x y\" | add,a.iso,C:\\My Files\\,--to,x y",
                "*.TXT \"*.txt\" *.none | a.txt,б.txt,*.txt,*.none"
            })
    void aCommandLineIsSplitAsWindowsProgramsSplitIt(String line, String words, @TempDir Path folder)
            throws IOException {
        for (String name : List.of("a.txt", "б.txt", "c.bin")) {
            Trees.text(folder.resolve(name), "");
        }
        assertThat(WindowsArguments.parse(line, folder)).containsExactly(words.split(",", -1));
    }

    @Test
    void aConsoleGetsItsOwnCodePageAndEscapesForTheRest() throws IOException {
        ByteArrayOutputStream console = new ByteArrayOutputStream();
        OutputStream out = new ConsoleOutput(console, Charset.forName("cp866"));
        out.write("a Привет é😀".getBytes(StandardCharsets.UTF_8));
        out.flush();
        assertThat(console.toString(Charset.forName("cp866"))).isEqualTo("a Привет \\u00e9\\ud83d\\ude00");
    }

    @ParameterizedTest
    @CsvSource({
        "\\\\.\\PhysicalDrive1\\,true",
        "\\\\.\\E:,true",
        "E:,true",
        "E:\\a.iso,false",
        "\\\\server\\share\\a.iso,false"
    })
    void rawDevicesAreRefusedByName(String name, boolean device) {
        assertThat(new WindowsSystem().isUnusableDevice(Path.of(name))).isEqualTo(device);
    }

    @Test
    void andOnOtherSystemsByTheirKind() {
        assertThat(new UnknownSystem().isUnusableDevice(Path.of("/dev/null"))).isTrue();
    }
}
