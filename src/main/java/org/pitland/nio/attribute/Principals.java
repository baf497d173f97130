package org.pitland.nio.attribute;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.ProviderMismatchException;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.UserPrincipal;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import org.pitland.volume.entry.Attributes;

/**
 * The users and groups of an image. An image records only numbers, so the numbers are the names. Nobody is {@code -1}.
 */
public final class Principals extends UserPrincipalLookupService {
    public record User(long id) implements UserPrincipal {
        @Override
        public String getName() {
            return nameOf(id);
        }

        @Override
        public String toString() {
            return getName();
        }
    }

    public record Group(long id) implements GroupPrincipal {
        @Override
        public String getName() {
            return nameOf(id);
        }

        @Override
        public String toString() {
            return getName();
        }
    }

    private static String nameOf(long id) {
        return id == Attributes.NO_ID ? "-1" : Long.toString(id);
    }

    private static long parse(String name) throws UserPrincipalNotFoundException {
        if (!name.matches("-1|\\d{1,10}") || Long.parseLong(name) > Attributes.NO_ID) {
            throw new UserPrincipalNotFoundException(name);
        }
        return Long.parseLong(name) & Attributes.NO_ID;
    }

    /** Casts a principal to an image's kind, and fails for a foreign principal, which has no number. */
    public static <P extends UserPrincipal> P own(UserPrincipal principal, Class<P> kind) {
        if (!kind.isInstance(requireNonNull(principal))) {
            throw new ProviderMismatchException("an image knows owners by number; look up the number of '"
                    + principal.getName() + "' with its getUserPrincipalLookupService()");
        }
        return kind.cast(principal);
    }

    @Override
    public UserPrincipal lookupPrincipalByName(String name) throws IOException {
        return new User(parse(name));
    }

    @Override
    public GroupPrincipal lookupPrincipalByGroupName(String group) throws IOException {
        return new Group(parse(group));
    }
}
