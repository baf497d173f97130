package org.pitland.udf.edit;

import java.nio.file.FileSystemException;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.volume.entry.EntryPath;

/** What UDF allows in a name (UDF 2.3.4.6) and in a link's target. */
final class NameLimits {
    private NameLimits() {}

    static void check(EntryPath path) throws FileSystemException {
        path.checkStorable();
        checkLength(path, path.name(), "the name");
    }

    static void checkTarget(EntryPath link, String target) throws FileSystemException {
        if (target.isEmpty()
                || target.indexOf(0) >= 0
                || PathComponent.sizeFor(target) > PathComponent.MAX_TARGET_BYTES) {
            throw link.refusal("a link's target cannot be empty, hold a zero character or take more than "
                    + PathComponent.MAX_TARGET_BYTES + " bytes");
        }
        for (String name : target.split("/", -1)) {
            checkLength(link, name, "a name in the link's target");
        }
    }

    private static void checkLength(EntryPath path, String name, String what) throws FileSystemException {
        if (OstaText.encodedLength(name) > OstaText.MAX_NAME_BYTES) {
            String limit = OstaText.isWide(name) ? "127 where any is outside Latin-1" : "254";
            throw path.refusal(what + " is too long: it has " + name.length() + " characters, and UDF allows " + limit
                    + "; shorten it");
        }
    }
}
