package io.myostream.recordings.format;

import io.myostream.signal.Numbers;
import io.myostream.signal.problem.InputWarning;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.List;

/** How a reader understood a file. The reader fills it in as it goes. */
public final class Reading {
  private final String format;
  private final List<String> channelNames = new ArrayList<>();
  private final List<String> ignored = new ArrayList<>();
  private final List<InputWarning> warnings = new ArrayList<>();
  private String unit = "";
  private double rateHz;
  private String rateSource = "";
  private String rateDoubt = "";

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
  }

  /** Notes why something that looks like a rate cannot be used. */
  public void doubtRate(String why) {
    rateDoubt = " (" + why + ")";
  }

  /** Takes the user's rate, and warns if the file disagrees. */
  public void overrideRate(double hertz) {
    if (rateHz > 0 && Math.abs(rateHz - hertz) > 0.05 * hertz) {
      warn(
          "the "
              + rateSource
              + " gives "
              + Numbers.plain(rateHz)
              + " Hz, but the stated "
              + Numbers.plain(hertz)
              + " Hz is used");
    }
    setRate(hertz, "option or manifest");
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
