package org.pitland.nio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pitland.io.DamageException;
import org.pitland.nio.attribute.ImageAttributes;
import org.pitland.nio.attribute.Principals;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/** The basic, owner and POSIX views of a path. */
public record ImageAttributeView(@Override String name, ImagePath path, boolean followLinks)
        implements PosixFileAttributeView {
    private static final Map<Class<?>, String> NAMES = Map.of(
            BasicFileAttributeView.class, "basic",
            FileOwnerAttributeView.class, "owner",
            PosixFileAttributeView.class, "posix");

    static boolean offers(Class<?> type) {
        return NAMES.containsKey(type);
    }

    static ImageAttributeView of(Class<?> type, Path path, LinkOption... options) {
        return new ImageAttributeView(
                requireNonNull(NAMES.get(type)),
                ImagePath.of(path),
                !List.of(options).contains(NOFOLLOW_LINKS));
    }

    @Override
    public PosixFileAttributes readAttributes() throws IOException {
        return path.getFileSystem().call(operations -> {
            PendingNode node = operations.find(path, followLinks).node;
            // A link's size is that of its target's text, whatever the format makes of it.
            long size = node.kind == EntryKind.SYMBOLIC_LINK ? targetSize(operations, node) : node.size();
            return new ImageAttributes(node.kind, size, node.attributes, node);
        });
    }

    private static long targetSize(FileOperations operations, PendingNode link) throws IOException {
        try {
            return operations.tree().linkTarget(link).getBytes(UTF_8).length;
        } catch (DamageException reportedWhenFollowed) {
            return 0;
        }
    }

    private void change(UnaryOperator<Attributes> change) throws IOException {
        path.getFileSystem().run(operations -> operations.changeAttributes(path, followLinks, change));
    }

    @Override
    public void setTimes(@Nullable FileTime modified, @Nullable FileTime accessed, @Nullable FileTime created)
            throws IOException {
        change(old -> old.withTimes(instant(modified, old.modified()), instant(accessed, old.accessed())));
    }

    private static Instant instant(@Nullable FileTime time, Instant ifNull) {
        return time == null ? ifNull : time.toInstant().truncatedTo(ChronoUnit.MICROS);
    }

    @Override
    public void setPermissions(Set<PosixFilePermission> permissions) throws IOException {
        int mode = ImageAttributes.modeOf(permissions);
        change(old -> old.withMode(mode));
    }

    @Override
    public UserPrincipal getOwner() throws IOException {
        return readAttributes().owner();
    }

    @Override
    public void setOwner(UserPrincipal owner) throws IOException {
        long uid = Principals.own(owner, Principals.User.class).id();
        change(old -> old.withOwner(uid, old.gid()));
    }

    @Override
    public void setGroup(GroupPrincipal group) throws IOException {
        long gid = Principals.own(group, Principals.Group.class).id();
        change(old -> old.withOwner(old.uid(), gid));
    }
}
