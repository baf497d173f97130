package org.pitland.io;

import java.util.LinkedHashMap;
import java.util.Map;

/** A cache of limited size, which forgets the value that has gone unused the longest. */
public final class LruCache<K, V> {
    /** Reads a value that the cache lacks. */
    @FunctionalInterface
    public interface Loader<V, E extends Exception> {
        V load() throws E;
    }

    private final int kept;
    private final Map<K, V> values = new LinkedHashMap<>(16, 0.75f, true);

    public LruCache(int kept) {
        this.kept = kept;
    }

    public <E extends Exception> V get(K key, Loader<V, E> loader) throws E {
        V value = values.get(key);
        if (value == null) {
            value = loader.load();
            if (values.size() == kept) {
                values.remove(values.keySet().iterator().next());
            }
            values.put(key, value);
        }
        return value;
    }
}
