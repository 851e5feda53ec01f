package io.myostream.cli.option;

import io.myostream.recordings.simulator.SimulatedDataset.Content;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that says what the wearers of a simulated dataset do. */
public final class SimulatedContent {
  @Option(
      names = "--content",
      paramLabel = "KIND",
      description =
          "What a simulated dataset holds: gestures (the default), pairs, brief, background or"
              + " tracking.")
  @Nullable String word;

  public boolean isGiven() {
    return word != null;
  }

  /** What was asked for, or a refusal. */
  public Content get() {
    return Arrays.stream(Content.values())
        .filter(one -> word == null || one.name().toLowerCase(Locale.ROOT).equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "--content must be gestures, pairs, brief, background or tracking; got '"
                        + word
                        + "'"));
  }
}
