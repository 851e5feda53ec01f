package io.myostream.cli.option;

import io.myostream.cli.terminal.Advice;
import io.myostream.cli.terminal.Output;
import io.myostream.learning.data.Background;
import io.myostream.recordings.dataset.FileDataset;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A dataset of everyday activity, for the commands that work on files. */
public final class BackgroundOptions {
  @Option(
      names = "--background",
      paramLabel = "DATASET",
      description =
          "Everyday activity, in which no gesture is meant. Models learn to ignore its training"
              + " side, and its test side is played to them.")
  @Nullable Path path;

  @Option(
      names = "--background-test-only",
      description = "Learn nothing from that background, and only play its test side.")
  boolean testOnly;

  /**
   * Reads it by its own manifest, and passes its warnings on.
   *
   * @param tested whether it will be played to the models, and so needs a test side
   */
  public Background read(boolean tested, Output output) {
    if (testOnly && (path == null || !tested)) {
      throw new IllegalArgumentException(
          "--background-test-only needs --background, and --control or --events to play it");
    }
    if (path == null) {
      return Background.NONE;
    }
    FileDataset dataset;
    Background all;
    try {
      dataset = FileDataset.open(path, Map.of());
      all = Background.of(dataset);
    } catch (IllegalArgumentException e) {
      // Without the cause, whose advice would name options that apply only to the gestures.
      throw new IllegalArgumentException(
          "the background is read by its own dataset.yaml alone: " + e.getMessage());
    }
    dataset.warnings(Advice::worded).forEach(warning -> output.note("Warning: " + warning));
    if (tested && all.test().isEmpty()) {
      output.note(dataset.name() + " reserves nothing for testing, so a quarter is held out.");
    }
    Background sides = tested ? all.withTestSide() : all;
    if (sides.training().isEmpty() && !testOnly) {
      output.note("Warning: all of " + dataset.name() + " is test data, so none is learned from.");
    }
    return testOnly ? sides.testOnly() : sides;
  }
}
