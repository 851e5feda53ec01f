package io.myostream.learning.model;

/**
 * How a model is searched unless the user says otherwise.
 *
 * @param space what varies, as the YAML of a {@code --space} file
 * @param trials for a strategy that has no population
 */
public record SearchDefaults(String space, int trials) {
  private static final int DEFAULT_TRIALS = 30;

  /** For a model that names no space of its own: only the window varies. */
  static final SearchDefaults WINDOW = new SearchDefaults("window: {min: 100ms, max: 300ms}\n");

  /** A space with the default number of trials. */
  public SearchDefaults(String space) {
    this(space, DEFAULT_TRIALS);
  }
}
