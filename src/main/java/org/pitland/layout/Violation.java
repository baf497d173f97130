package org.pitland.layout;

/**
 * A field whose value the standard forbids.
 *
 * @param bytes a view of the field, within the structure that was checked
 * @param problem words that follow the field's name, such as "should be zero"
 * @param fix gives the field an allowed value; it changes only {@code bytes}, which the caller then writes
 */
public record Violation(String field, String clause, Bytes bytes, String problem, Runnable fix) {}
