package org.pitland.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.testing.Trees;

class EditableTextTest {
    @ParameterizedTest
    @CsvSource({
        "UTF-8,false,LF",
        "UTF-8,true,CRLF",
        "UTF-16LE,true,CRLF",
        "UTF-16BE,true,LF",
        "UTF-16LE,false,CRLF",
        "windows-1252,false,CRLF",
        "UTF-8,false,CR"
    })
    void anEditKeepsTheEncodingTheMarkAndTheLineEnds(Charset charset, boolean marked, String ends) {
        Function<String, byte[]> stored = text -> ((marked ? "\uFEFF" : "")
                        + text.replace("\n", ends.replace("CR", "\r").replace("LF", "\n")))
                .getBytes(charset);
        EditableText text =
                EditableText.of(stored.apply("label café\ntimeout 5 €\nlast")).orElseThrow();

        assertThat(text.shown()).isEqualTo("label café\ntimeout 5 €\nlast");
        assertThat(text.bytesOf("label café\nnew\nlast")).isEqualTo(stored.apply("label café\nnew\nlast"));
    }

    @Test
    void mixedLineEndsAndControlCharactersStay() {
        EditableText text = EditableText.of("\u000f0a\r\nb\nc\r\n\f".getBytes(StandardCharsets.UTF_8))
                .orElseThrow();
        assertThat(new String(text.bytesOf("new\n" + text.shown()), StandardCharsets.UTF_8))
                .isEqualTo("new\r\n\u000f0a\r\nb\nc\r\n\f");
    }

    @Test
    void whatCannotBeStoredIsRefused() {
        assertThat(EditableText.of(Trees.noise(5000, 1))).isEmpty();
        EditableText latin = EditableText.of(new byte[] {'c', (byte) 0xE9}).orElseThrow();
        assertThatThrownBy(() -> latin.bytesOf("Я")).hasMessageContaining("windows-1252, which has no 'Я'");
    }
}
