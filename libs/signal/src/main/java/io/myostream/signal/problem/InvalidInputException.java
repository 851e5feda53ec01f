package io.myostream.signal.problem;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Refuses what a user gave, with a code for the cure if there is one. */
public class InvalidInputException extends IllegalArgumentException {
  private final @Nullable Remedy remedy;

  /** The message names the cause and the cure in words that fit any front end. */
  public InvalidInputException(String message, @Nullable Remedy remedy) {
    super(message);
    this.remedy = remedy;
  }

  public Optional<Remedy> remedy() {
    return Optional.ofNullable(remedy);
  }
}
