package io.myostream.cli.offline;

import io.myostream.learning.model.EventNetwork;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** The options that make {@code evaluate} work on brief gestures. */
final class EventOptions {
  /** The options of {@code evaluate} that brief gestures have no use for. */
  private static final List<String> UNUSED =
      List.of(
          "--from",
          "--adapt",
          "--control",
          "--noise",
          "--from-singles",
          "--pairs",
          "--adapt",
          "--refresh",
          "--targets",
          "--seeds");

  @Option(
      names = "--events",
      description =
          "Each labelled repetition holds one brief gesture, such as a snap. Score those as"
              + " events.")
  boolean events;

  @Option(
      names = "--wake",
      paramLabel = "GESTURE",
      description = "With --events: also score this gesture as the one that wakes a device.")
  @Nullable String wake;

  /** Whether these options or the named models ask for brief gestures. */
  boolean areWanted(List<String> models) {
    return events || wake != null || models.stream().anyMatch(EventNetwork.NAME::equalsIgnoreCase);
  }

  /** The control settings with the wake gesture. */
  Map<String, String> over(Map<String, String> settings) {
    Map<String, String> all = new LinkedHashMap<>(settings);
    if (wake != null) {
      if (wake.isBlank()) {
        throw new IllegalArgumentException("--wake needs the name of a brief gesture");
      }
      all.put("wake", wake);
    }
    return all;
  }

  /** Refuses another model, and an option that would have no effect. */
  static void requireFits(ParseResult given, List<String> models) {
    for (String model : models) {
      if (!model.equalsIgnoreCase(EventNetwork.NAME)) {
        throw new IllegalArgumentException(
            "the model " + model + " cannot detect brief gestures; leave out --model");
      }
    }
    for (OptionSpec option : given.matchedOptions()) {
      if (UNUSED.contains(option.longestName())) {
        throw new IllegalArgumentException(
            option.longestName() + " does not apply to brief gestures; leave it out");
      }
    }
  }
}
