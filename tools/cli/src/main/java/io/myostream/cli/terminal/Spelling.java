package io.myostream.cli.terminal;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds what a misspelt word was meant to be. */
public final class Spelling {
  private static final int MIN_PREFIX = 3;

  private Spelling() {}

  /** The end of a sentence, such as {@code ; did you mean 'tail'?}, if a known word is near. */
  public static Optional<String> suggestion(String typed, Collection<String> known) {
    String word = bare(typed);
    int allowed = word.length() < 3 ? 0 : word.length() < 6 ? 1 : 2;
    return known.stream()
        .filter(one -> !one.equals(typed))
        .filter(
            one ->
                distance(word, bare(one)) <= allowed
                    || (word.length() >= MIN_PREFIX && bare(one).startsWith(word)))
        .min(
            Comparator.comparingInt((String one) -> distance(word, bare(one)))
                .thenComparing(Comparator.naturalOrder()))
        .map(nearest -> "; did you mean '" + nearest + "'?");
  }

  private static String bare(String word) {
    return word.replaceFirst("^-+", "").toLowerCase(Locale.ROOT);
  }

  /** The edit distance in which swapping two neighbours counts as one edit. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], 1 + edits[i - 2][j - 2]);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
