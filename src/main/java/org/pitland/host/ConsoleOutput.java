package org.pitland.host;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** Turns UTF-8 into the code page of a Windows console. A character that the code page lacks is written as an escape. */
public final class ConsoleOutput extends OutputStream {
    private static final int LONGEST_CHARACTER = 4;

    private final OutputStream console;
    private final CharsetEncoder encoder;

    /** The bytes of a character that is not complete yet. */
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream(LONGEST_CHARACTER);

    private int expected;

    ConsoleOutput(OutputStream console, Charset charset) {
        this.console = new BufferedOutputStream(console);
        encoder = charset.newEncoder();
    }

    /** A standard stream, "stdout" or "stderr", that takes UTF-8. Java names a stream's code page only if it is a console. */
    @SuppressWarnings(
            "SystemConsoleNull") // The launchers ask for the console of java.base, which is null when redirected.
    public static OutputStream of(FileDescriptor descriptor, String stream) {
        OutputStream raw = new FileOutputStream(descriptor);
        String name = System.getProperty(
                "sun." + stream + ".encoding",
                System.console() == null ? "" : System.getProperty(stream + ".encoding", ""));
        boolean other = HostSystem.CURRENT instanceof WindowsSystem
                && !name.isEmpty()
                && Charset.isSupported(name)
                && !Charset.forName(name).equals(StandardCharsets.UTF_8);
        return other ? new ConsoleOutput(raw, Charset.forName(name)) : raw;
    }

    @Override
    public void write(int value) throws IOException {
        if (pending.size() == 0) {
            expected = Math.max(1, Math.min(LONGEST_CHARACTER, Integer.numberOfLeadingZeros(~(value << 24))));
        }
        pending.write(value);
        if (pending.size() == expected) {
            String character = pending.toString(StandardCharsets.UTF_8);
            pending.reset();
            String shown = encoder.canEncode(character)
                    ? character
                    : character
                            .chars()
                            .mapToObj(unit -> "\\u" + HexFormat.of().toHexDigits((char) unit))
                            .collect(Collectors.joining());
            console.write(shown.getBytes(encoder.charset()));
        }
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
        for (int i = start; i < start + length; i++) {
            write(bytes[i]);
        }
    }

    @Override
    public void flush() throws IOException {
        console.flush();
    }
}
