package org.pitland.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every command that reports keeps the JSON keys that were released, each with the type of its value. */
class JsonKeysTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void unpack() throws IOException {
        Pinned.unpack(folder);
    }

    static List<Pinned.Case> reports() throws IOException {
        return Pinned.table("json-keys.txt");
    }

    @ParameterizedTest
    @MethodSource("reports")
    void aReportKeepsItsKeys(Pinned.Case report) throws IOException {
        assertThat(keysOf(report.heading(), folder)).containsAll(report.words());
    }

    /** The keys in a command's output, in the notation of {@code json-keys.txt}. */
    static Set<String> keysOf(String command, Path folder) throws IOException {
        Set<String> keys = new LinkedHashSet<>();
        try (JsonParser json =
                new JsonFactory().createParser(Pinned.run(command, folder).bytes())) {
            assertThat(json.nextToken()).as("the start of the report").isNotNull();
            collect(json, "", keys);
            assertThat(json.nextToken()).as("what follows the report").isNull();
        }
        return keys;
    }

    private static void collect(JsonParser json, String path, Set<String> keys) throws IOException {
        JsonToken token = json.currentToken();
        if (token == JsonToken.START_OBJECT) {
            while (json.nextToken() != JsonToken.END_OBJECT) {
                String key = json.currentName();
                json.nextToken();
                collect(json, path.isEmpty() ? key : path + "." + key, keys);
            }
        } else if (token == JsonToken.START_ARRAY) {
            // The nodes of the descriptor tree have the same keys at every depth.
            String elements = (path + "[]").replace("children[].children[]", "children[]");
            keys.add(elements);
            while (json.nextToken() != JsonToken.END_ARRAY) {
                collect(json, elements, keys);
            }
        } else if (token != JsonToken.VALUE_NULL) {
            keys.add(path + (token.isNumeric() ? ":number" : token.isBoolean() ? ":boolean" : ":string"));
        }
    }
}
