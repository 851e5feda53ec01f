package io.myostream.recordings;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.ArrayList;
import java.util.List;

/**
 * Describes the continuous targets that a recording carries beside its signal, such as joint angles
 * or a force. {@link Recording#targets} has their values.
 *
 * @param names in the order of the values' channels
 * @param spans the stretches that a split may put on either side, in order. They are apart from the
 *     recording's labels, so that signal with targets alone never becomes a gesture.
 */
public record Targets(List<String> names, List<Span> spans) {
  /** Of a recording that has no targets. */
  public static final Targets NONE = new Targets(List.of(), List.of());

  /** What a span is called where no label names its movement. */
  public static final String MOVEMENT = "movement";

  /** The most targets that a recording may have. */
  public static final int MAX_TARGETS = 64;

  private static final int MAX_NAME_LENGTH = 64;
  private static final int PARTS = 5;

  public Targets {
    names = List.copyOf(names);
    spans = List.copyOf(spans);
    if (names.size() > MAX_TARGETS) {
      throw new IllegalArgumentException(
          "a recording may have at most " + MAX_TARGETS + " targets, got " + names.size());
    }
    for (String name : names) {
      if (name.isBlank()
          || name.length() > MAX_NAME_LENGTH
          || name.chars().anyMatch(Character::isISOControl)) {
        throw new IllegalArgumentException(
            "a target needs a name of 1 to " + MAX_NAME_LENGTH + " printable characters");
      }
      if (names.indexOf(name) != names.lastIndexOf(name)) {
        throw new IllegalArgumentException("two targets are named '" + name + "'; rename one");
      }
    }
    if (names.isEmpty() != spans.isEmpty()) {
      throw new IllegalArgumentException("targets need both names and spans");
    }
  }

  /**
   * Targets over a whole recording. Unlabelled signal counts with the repetition before it. With no
   * repetitions at all, the recording's fifths stand in for them.
   */
  public static Targets over(List<String> names, List<Span> repetitions, long samples) {
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < repetitions.size(); i++) {
      Span span = repetitions.get(i);
      long end = i + 1 < repetitions.size() ? repetitions.get(i + 1).start() : samples;
      spans.add(
          new Span(i == 0 ? 0 : span.start(), end, span.gesture(), span.repetition(), span.test()));
    }
    long parts = repetitions.isEmpty() ? Math.min(PARTS, samples) : 0;
    for (int i = 0; i < parts; i++) {
      spans.add(new Span(samples * i / parts, samples * (i + 1) / parts, MOVEMENT, i + 1, false));
    }
    return new Targets(names, spans);
  }

  /** Whether there are none. */
  @JsonIgnore
  public boolean isEmpty() {
    return names.isEmpty();
  }
}
