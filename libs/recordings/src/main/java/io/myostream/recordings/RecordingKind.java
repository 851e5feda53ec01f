package io.myostream.recordings;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Locale;

/** What a recording's labels mean. It keeps each kind of model to the signal that is for it. */
public enum RecordingKind {
  /** Each labelled span is one gesture, held throughout. */
  HELD,

  /** Each labelled span holds one brief gesture, at no fixed time. */
  BRIEF,

  /** Everyday activity, in which nothing is meant. A label only names the activity. */
  BACKGROUND;

  /** Its name in a manifest, in JSON and in the archive. */
  @JsonValue
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The kind that has this {@link #word}. */
  @JsonCreator
  public static RecordingKind parse(String word) {
    return Arrays.stream(values())
        .filter(kind -> kind.word().equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "kind must be held, brief or background, got " + word));
  }
}
