package io.myostream.classifier.control;

import io.myostream.signal.Choices;
import io.myostream.signal.quality.QualityLimits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The settings of a deployment. {@link #read} gives the meaning of each. */
public record Control(
    Smoothing smoothing,
    double smoothingMs,
    int votes,
    double minConfidence,
    double maxRest,
    double switchConfidence,
    double holdConfidence,
    double releaseRest,
    double intensityMs,
    double intensityGain,
    double maxAgeMs,
    double silenceMs,
    double driftDrop,
    double driftMs,
    QualityLimits quality,
    double minEffort,
    double rejection,
    GateSettings gate,
    EventSettings events,
    SelfFit selfFit,
    AxisSettings axes) {

  private static final double DEFAULT_REJECTION = 0.5;

  /** Chosen on the training sessions of continuous recordings; docs/control.md has the method. */
  public static final Control DEFAULTS = of(Map.of());

  /** How several windows make one decision. */
  public enum Smoothing {
    EVIDENCE,
    VOTE,
    NONE
  }

  /** The settings of the first release, with every later one at its default. */
  public Control(
      Smoothing smoothing,
      double smoothingMs,
      int votes,
      double minConfidence,
      double maxRest,
      double switchConfidence,
      double holdConfidence,
      double releaseRest,
      double intensityMs,
      double intensityGain,
      double maxAgeMs,
      double silenceMs,
      double driftDrop,
      double driftMs,
      QualityLimits quality) {
    this(
        smoothing,
        smoothingMs,
        votes,
        minConfidence,
        maxRest,
        switchConfidence,
        holdConfidence,
        releaseRest,
        intensityMs,
        intensityGain,
        maxAgeMs,
        silenceMs,
        driftDrop,
        driftMs,
        quality,
        1,
        DEFAULT_REJECTION,
        GateSettings.DEFAULTS,
        EventSettings.DEFAULTS,
        SelfFit.AUTO,
        AxisSettings.DEFAULTS);
  }

  /** The defaults with some changes. Refuses an unknown name or a value out of range. */
  public static Control of(Map<String, String> changes) {
    Choices choices = new Choices(changes);
    Control control = read(choices);
    choices.finish();
    return control;
  }

  /** The same with another value of the setting rejection. */
  public Control withRejection(double other) {
    return new Control(
        smoothing,
        smoothingMs,
        votes,
        minConfidence,
        maxRest,
        switchConfidence,
        holdConfidence,
        releaseRest,
        intensityMs,
        intensityGain,
        maxAgeMs,
        silenceMs,
        driftDrop,
        driftMs,
        quality,
        minEffort,
        other,
        gate,
        events,
        selfFit,
        axes);
  }

  /** Every setting with its meaning, and the value that it has under these changes. */
  public static List<Choices.Choice> describe(Map<String, String> changes) {
    Choices choices = new Choices(changes);
    read(choices);
    return choices.finish();
  }

  private static Control read(Choices choices) {
    return new Control(
        smoothing(choices.text("smoothing", "evidence", "evidence, vote or none")),
        choices.millis(
            "smoothing-time", "50ms", "evidence: the time constant of the averaged probabilities"),
        (int)
            Math.max(
                1, choices.number("votes", 5, 100, "vote: how many of the latest windows vote")),
        choices.number(
            "min-confidence",
            0.4,
            1,
            "The probability that a gesture needs to start, or a window to count"),
        choices.number(
            "max-rest",
            0.15,
            1,
            "evidence: no movement starts while rest is more probable than this"),
        choices.number(
            "switch-confidence",
            0.6,
            1,
            "evidence: the probability that a movement needs to replace another"),
        choices.number(
            "hold-confidence",
            0.12,
            1,
            "evidence: a movement ends once it is less probable than this"),
        choices.number(
            "release-rest", 0.6, 1, "evidence: it also ends once rest is more probable than this"),
        choices.millis("intensity-time", "100ms", "The time constant of the intensity"),
        choices.number("intensity-gain", 1, 100, "Multiplies the intensity, which stays within 1"),
        choices.millis("max-age", "500ms", "An older window is STALE"),
        choices.millis(
            "silence",
            "300ms",
            "A device that sends no window for this long, and for two hops, is LOST"),
        choices.number(
            "drift-drop", 0.1, 1, "Confidence this far below the model's usual one is drift"),
        choices.millis("drift-time", "20s", "How much movement that confidence is averaged over"),
        QualityLimits.read(choices),
        choices.number(
            "min-effort",
            1,
            100,
            "With no rest class: multiplies the level that a movement needs; 0 lets a relaxed arm"
                + " move"),
        choices.number(
            "rejection",
            DEFAULT_REJECTION,
            1,
            "How closely a window must match a trained gesture: 0 is off, and 1 gives the fewest"
                + " false moves and the most missed ones"),
        GateSettings.read(choices),
        EventSettings.read(choices),
        SelfFit.read(choices),
        AxisSettings.read(choices));
  }

  private static Smoothing smoothing(String name) {
    return Arrays.stream(Smoothing.values())
        .filter(choice -> choice.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "smoothing must be evidence, vote or none, got '" + name + "'"));
  }

  /** The weight of the newest value in an average with this time constant. */
  static double weight(double stepMs, double timeConstantMs) {
    return timeConstantMs == 0 ? 1 : -Math.expm1(-stepMs / timeConstantMs);
  }
}
