package org.pitland.text;

/** The order in which people expect names: case aside, and with 2 before 10. */
public final class NaturalOrder {
    private NaturalOrder() {}

    public static int compare(String one, String other) {
        int i = 0;
        int j = 0;
        while (i < one.length() && j < other.length()) {
            int order;
            if (isDigit(one, i) && isDigit(other, j)) {
                i = afterZeros(one, i);
                j = afterZeros(other, j);
                int digits = digitsAt(one, i);
                order = digits - digitsAt(other, j);
                for (int end = i + digits; order == 0 && i < end; ) {
                    order = one.charAt(i++) - other.charAt(j++);
                }
            } else {
                order = Character.toLowerCase(one.charAt(i++)) - Character.toLowerCase(other.charAt(j++));
            }
            if (order != 0) {
                return order;
            }
        }
        int longer = (one.length() - i) - (other.length() - j);
        return longer != 0 ? longer : one.compareTo(other);
    }

    private static boolean isDigit(String text, int at) {
        return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
    }

    private static int afterZeros(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) == '0') {
            at++;
        }
        return at;
    }

    private static int digitsAt(String text, int from) {
        int count = 0;
        while (isDigit(text, from + count)) {
            count++;
        }
        return count;
    }
}
