package org.pitland.nio.attribute;

import static java.util.Objects.requireNonNull;

import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/** An entry's attributes at one moment. */
public record ImageAttributes(
        EntryKind kind,
        @Override long size,
        Attributes recorded,
        @Override Object fileKey) implements PosixFileAttributes {
    /** The constants stand in the order of their bits. */
    private static int bitOf(PosixFilePermission permission) {
        return 0400 >> List.of(PosixFilePermission.values()).indexOf(permission);
    }

    public static int modeOf(Set<?> permissions) {
        return permissions.stream()
                .mapToInt(permission -> bitOf((PosixFilePermission) requireNonNull(permission)))
                .sum();
    }

    @Override
    public Set<PosixFilePermission> permissions() {
        return permissionsOf(recorded.mode());
    }

    static Set<PosixFilePermission> permissionsOf(int mode) {
        Set<PosixFilePermission> permissions = EnumSet.allOf(PosixFilePermission.class);
        permissions.removeIf(permission -> (mode & bitOf(permission)) == 0);
        return permissions;
    }

    @Override
    public UserPrincipal owner() {
        return new Principals.User(recorded.uid());
    }

    @Override
    public GroupPrincipal group() {
        return new Principals.Group(recorded.gid());
    }

    @Override
    public FileTime lastModifiedTime() {
        return FileTime.from(recorded.modified());
    }

    @Override
    public FileTime lastAccessTime() {
        return FileTime.from(recorded.accessed());
    }

    @Override
    public FileTime creationTime() {
        return lastModifiedTime();
    }

    @Override
    public boolean isRegularFile() {
        return kind == EntryKind.FILE;
    }

    @Override
    public boolean isDirectory() {
        return kind == EntryKind.FOLDER;
    }

    @Override
    public boolean isSymbolicLink() {
        return kind == EntryKind.SYMBOLIC_LINK;
    }

    @Override
    public boolean isOther() {
        return kind == EntryKind.SPECIAL || kind == EntryKind.DAMAGED;
    }
}
