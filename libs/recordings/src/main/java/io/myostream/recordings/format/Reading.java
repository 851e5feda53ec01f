package io.myostream.recordings.format;

import io.myostream.signal.Numbers;
import io.myostream.signal.problem.InputWarning;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;

/** How a reader understood a file. The reader fills it in as it goes. */
public final class Reading {
  private String format;
  private final List<String> channelNames = new ArrayList<>();
  private final List<String> ignored = new ArrayList<>();
  private final List<InputWarning> warnings = new ArrayList<>();
  private String unit = "";
  private double rateHz;
  private String rateSource = "";
  private String rateDoubt = "";
  private final Set<ReadOption> applied = EnumSet.noneOf(ReadOption.class);
  private DoubleFunction<Optional<String>> clockObjection = hertz -> Optional.empty();
  private boolean rateMeasured;
  private double startSeconds;
  private boolean paused;
  private int exercise;

  /** Starts a reading of a format, named as its users know it. */
  public Reading(String format) {
    this.format = format;
  }

  /** Adds a channel. */
  public void channel(String name) {
    channelNames.add(name.isBlank() ? "channel " + (channelNames.size() + 1) : name);
  }

  /** Notes a column or signal that is not a channel, and why. */
  public void ignore(String name, String why) {
    ignored.add(name + " (" + why + ")");
  }

  /** Notes something that the user should know. */
  public void warn(String warning) {
    warnings.add(new InputWarning(warning, null));
  }

  /** The same, with a code for the cure. */
  public void warn(String warning, Remedy remedy) {
    warnings.add(new InputWarning(warning, remedy));
  }

  /** Sets the rate, and where it was found. */
  public void setRate(double hertz, String source) {
    if (!(hertz > 0 && hertz < 1e7)) {
      throw new BadFile(
          "its " + source + " gives a sample rate of " + hertz + " Hz, which cannot be right");
    }
    rateHz = hertz;
    rateSource = source;
    rateMeasured = false;
  }

  /** Sets a rate that was measured from times, and so may be a little out. */
  void setMeasuredRate(double hertz, String source) {
    setRate(hertz, source);
    rateMeasured = true;
  }

  /** Notes what the file's times say: where they start, and what they have against a rate. */
  void setClock(double start, boolean pauses, DoubleFunction<Optional<String>> objection) {
    startSeconds = start;
    paused = pauses;
    clockObjection = objection;
  }

  /** Notes that the reader has acted on these options, if they were stated. */
  public void applied(ReadOption... options) {
    applied.addAll(List.of(options));
  }

  boolean hasApplied(ReadOption option) {
    return applied.contains(option);
  }

  /** Notes the numbered set of gestures that the file's labels count within. */
  public void setExercise(int number) {
    exercise = number;
  }

  /** 0 if the file names none. */
  public int exercise() {
    return exercise;
  }

  /** Whether the rate comes from the file's times alone. */
  public boolean isRateMeasured() {
    return rateMeasured;
  }

  /** What the file's own clock shows at the first sample; 0 if it has none. */
  public double startSeconds() {
    return startSeconds;
  }

  /** Whether the file's own clock jumps. */
  public boolean hasPauses() {
    return paused;
  }

  /** Notes why something that looks like a rate cannot be used. */
  public void doubtRate(String why) {
    rateDoubt = " (" + why + ")";
  }

  /** Warns if the file's times disagree with the rate that it states. */
  public void checkRate() {
    String used =
        ", but the "
            + Numbers.plain(rateHz)
            + " Hz of the "
            + rateSource
            + " is used; state the rate that is right";
    clockObjection.apply(rateHz).ifPresent(objection -> warn(objection + used, Remedy.STATE_RATE));
  }

  /** Takes the user's rate, and warns if the file disagrees. */
  public void overrideRate(double hertz) {
    String used = ", but the stated " + Numbers.plain(hertz) + " Hz is used";
    if (rateHz > 0 && !rateMeasured && Math.abs(rateHz - hertz) > 0.01 * hertz) {
      warn("the " + rateSource + " gives " + Numbers.plain(rateHz) + " Hz" + used);
    }
    clockObjection.apply(hertz).ifPresent(objection -> warn(objection + used));
    setRate(hertz, "option or manifest");
  }

  /** Renames the format, for one that is read by way of another. */
  public void setFormat(String format) {
    this.format = format;
  }

  public void setUnit(String unit) {
    this.unit = unit;
  }

  public String format() {
    return format;
  }

  public List<String> channelNames() {
    return List.copyOf(channelNames);
  }

  public List<String> ignored() {
    return List.copyOf(ignored);
  }

  public List<String> warnings() {
    return warnings.stream().map(InputWarning::message).toList();
  }

  /** The warnings with their remedies. */
  public List<InputWarning> codedWarnings() {
    return List.copyOf(warnings);
  }

  /** Empty if unknown. */
  public String unit() {
    return unit;
  }

  /** 0 if unknown. */
  public double rateHz() {
    return rateHz;
  }

  public String rateSource() {
    return rateSource;
  }

  /** A bracketed reason to follow a sentence about the missing rate, or nothing. */
  public String rateDoubt() {
    return rateDoubt;
  }
}
