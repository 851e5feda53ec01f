package io.myostream.recordings;

import com.fasterxml.jackson.annotation.JsonIgnore;

/**
 * One repetition of a gesture: the samples from {@code start} up to, but without, {@code end}.
 *
 * @param test whether the dataset reserves it for testing
 */
public record Span(long start, long end, String gesture, int repetition, boolean test) {
  /** The label of signal in which no gesture is meant. It never becomes a class of a model. */
  public static final String BACKGROUND = "(background)";

  public Span {
    if (start < 0 || end <= start) {
      throw new IllegalArgumentException(
          "a labelled span cannot run from sample " + start + " to " + end);
    }
    if (gesture == null || gesture.isBlank()) {
      throw new IllegalArgumentException("the span from sample " + start + " names no gesture");
    }
  }

  /** Whether it is background, and so no repetition of a gesture. */
  @JsonIgnore
  public boolean isBackground() {
    return gesture.equals(BACKGROUND);
  }
}
