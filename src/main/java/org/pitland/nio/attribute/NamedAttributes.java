package org.pitland.nio.attribute;

import java.io.IOException;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.UserPrincipal;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Attributes by their names, such as {@code posix:permissions}. */
public final class NamedAttributes {
    public static final Set<String> VIEWS = Set.of("basic", "owner", "posix");

    /** The text before and after the colon. */
    private record QualifiedNames(String view, String names) {
        static QualifiedNames parse(String text) {
            int colon = text.indexOf(':');
            String view = colon < 0 ? "basic" : text.substring(0, colon);
            if (!VIEWS.contains(view)) {
                throw new UnsupportedOperationException("an image has no attribute view '" + view + "'");
            }
            return new QualifiedNames(view, text.substring(colon + 1));
        }
    }

    private NamedAttributes() {}

    public static Map<String, Object> read(PosixFileAttributeView source, String text) throws IOException {
        QualifiedNames request = QualifiedNames.parse(text);
        Map<String, Object> all = valuesIn(request.view, source.readAttributes());
        Map<String, Object> chosen = new HashMap<>();
        for (String name : request.names.split(",", -1)) {
            Object value = all.get(name);
            if (name.equals("*")) {
                chosen.putAll(all);
            } else if (value != null) {
                chosen.put(name, value);
            } else {
                throw new IllegalArgumentException("the view " + request.view + " has no attribute '" + name + "'");
            }
        }
        return chosen;
    }

    private static Map<String, Object> valuesIn(String view, PosixFileAttributes attributes) {
        Map<String, Object> values = new HashMap<>();
        if (!view.equals("owner")) {
            values.put("lastModifiedTime", attributes.lastModifiedTime());
            values.put("lastAccessTime", attributes.lastAccessTime());
            values.put("creationTime", attributes.creationTime());
            values.put("size", attributes.size());
            values.put("isRegularFile", attributes.isRegularFile());
            values.put("isDirectory", attributes.isDirectory());
            values.put("isSymbolicLink", attributes.isSymbolicLink());
            values.put("isOther", attributes.isOther());
            values.put("fileKey", attributes.fileKey());
        }
        if (!view.equals("basic")) {
            values.put("owner", attributes.owner());
        }
        if (view.equals("posix")) {
            values.put("group", attributes.group());
            values.put("permissions", attributes.permissions());
        }
        return values;
    }

    public static void write(PosixFileAttributeView target, String text, Object value) throws IOException {
        QualifiedNames request = QualifiedNames.parse(text);
        switch (request.view + ":" + request.names) {
            case "basic:lastModifiedTime", "posix:lastModifiedTime" -> target.setTimes((FileTime) value, null, null);
            case "basic:lastAccessTime", "posix:lastAccessTime" -> target.setTimes(null, (FileTime) value, null);
            case "basic:creationTime", "posix:creationTime" -> target.setTimes(null, null, (FileTime) value);
            case "owner:owner", "posix:owner" -> target.setOwner((UserPrincipal) value);
            case "posix:group" -> target.setGroup((GroupPrincipal) value);
            case "posix:permissions" ->
                target.setPermissions(ImageAttributes.permissionsOf(ImageAttributes.modeOf((Set<?>) value)));
            default -> throw new IllegalArgumentException("'" + text + "' is no attribute that can be set");
        }
    }

    /** The mode that a new entry is asked to have. */
    public static int initialMode(FileAttribute<?>[] attributes, int ifNone) {
        int mode = ifNone;
        for (FileAttribute<?> attribute : attributes) {
            if (!attribute.name().equals("posix:permissions")) {
                throw new UnsupportedOperationException("'" + attribute.name() + "' cannot be set on creation");
            }
            mode = ImageAttributes.modeOf((Set<?>) attribute.value());
        }
        return mode;
    }
}
