package org.pitland.udf.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** A character set specification (charspec). UDF allows only OSTA Compressed Unicode (UDF 2.1.2). */
public final class CharacterSet {
    public static final Layout LAYOUT = new Layout("Character Set", "ECMA-167 1/7.2.1");
    static final NumberField TYPE =
            LAYOUT.u8(0, "Character Set Type", ".1").is(0).meaning(type -> "CS" + type);
    static final ValueField<String> INFORMATION = LAYOUT.value(1, 63, "Character Set Information", ".2", Codec.LATIN_1)
            .is("OSTA Compressed Unicode");

    static {
        LAYOUT.summarisedBy(INFORMATION::get);
    }

    private CharacterSet() {}

    public static void setOsta(Bytes specification) {
        INFORMATION.set(specification, "OSTA Compressed Unicode");
    }
}
