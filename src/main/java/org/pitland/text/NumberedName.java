package org.pitland.text;

/** Finds a free name by numbering a taken one: {@code a.txt}, {@code a (2).txt}, {@code a (3).txt}. */
public final class NumberedName {
    /** Tells whether something already has a name. */
    @FunctionalInterface
    public interface Taken<E extends Exception> {
        boolean test(String name) throws E;
    }

    private NumberedName() {}

    /** The name itself if it is free, and else the first numbered name that is. */
    public static <E extends Exception> String firstFree(String name, Taken<E> taken) throws E {
        int dot = name.lastIndexOf('.');
        int stem = dot > 0 ? dot : name.length();
        String candidate = name;
        for (int number = 2; taken.test(candidate); number++) {
            candidate = name.substring(0, stem) + " (" + number + ")" + name.substring(stem);
        }
        return candidate;
    }
}
