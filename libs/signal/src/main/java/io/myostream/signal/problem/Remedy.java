package io.myostream.signal.problem;

import java.util.Optional;

/** The choice that a user can make or change to cure a problem. Later versions may add more. */
public enum Remedy {
  STATE_RATE,
  STATE_CHANNELS,
  STATE_RAW_FORMAT,
  STATE_ENCODING,
  STATE_DECIMAL_MARK,
  STATE_DECIMAL_MARK_OR_DELIMITER,
  STATE_MAINS,
  STATE_SIGNAL,
  STATE_MISSING_VALUE,
  STATE_ROW_ORDER,
  SAVE_MANIFEST,
  CHOOSE_VARIABLE,
  CHOOSE_COLUMNS,
  CHOOSE_COLUMNS_AND_RATE,
  IGNORE_COLUMNS,
  CHOOSE_LABEL_COLUMN,
  NAME_GESTURES,
  NAME_REST,
  NAME_TARGETS,
  MARK_UNLABELLED,
  CHANGE_WINDOW,
  CHANGE_SPLIT,
  SPLIT_BY_REPETITION,
  RAISE_SHRINKAGE,
  LOWER_LEARNING_RATE,
  OFFER_FEATURES,
  GIVE_SEARCH_SPACE,
  LIST_SWEEP_VALUES,
  PRETRAIN,
  KEEP_FLOAT_WEIGHTS;

  /** The remedy of a failure, or of the nearest of its causes that has one. */
  public static Optional<Remedy> of(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InvalidInputException invalid && invalid.remedy().isPresent()) {
        return invalid.remedy();
      }
    }
    return Optional.empty();
  }
}
