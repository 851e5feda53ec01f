package io.myostream.classifier.control;

import io.myostream.signal.Choices;
import java.util.Arrays;

/** Whether a model fits itself to the way that the band is worn. */
public enum SelfFit {
  /** On for a model that was trained on a ring, and off for any other. */
  AUTO,
  ON,
  OFF;

  /** The setting's name. */
  public static final String SETTING = "self-fit";

  static SelfFit read(Choices choices) {
    String text =
        choices.text(
            SETTING,
            "auto",
            "Whether the model fits itself to the band: on, off, or auto for on if trained on a"
                + " ring");
    return Arrays.stream(values())
        .filter(choice -> choice.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    SETTING + " must be auto, on or off, got '" + text + "'"));
  }
}
