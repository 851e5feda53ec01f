package io.myostream.signal.feature;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Every feature, under the name that the field gives it. docs/features.md defines them. */
public enum Feature {
  AAC,
  AAV,
  ACT,
  AR,
  BANDCOV,
  BANDPOW,
  COMP,
  DASDV,
  DLOGCOV,
  FC,
  IAV,
  IRF,
  KURT,
  LAGCOV,
  LD,
  LOG,
  LOGCOV,
  LS,
  M0,
  M2,
  M4,
  MAD,
  MAV,
  MAVSLP,
  MDF,
  MFL,
  MMAV1,
  MMAV2,
  MNF,
  MNP,
  MOB,
  MPK,
  MSR,
  MYOP,
  RMS,
  SE,
  SHAPE,
  SKEW,
  SPARSI,
  SSC,
  SSI,
  STD,
  VAR,
  WAMP,
  WL,
  WLF,
  Y3,
  Y4,
  Y5,
  ZC;

  /** The value of the feature's one setting unless another is given; empty if it has none. */
  OptionalDouble defaultSetting() {
    return switch (this) {
      case ZC, SSC -> OptionalDouble.of(0);
      case WAMP -> OptionalDouble.of(0.002);
      case MYOP -> OptionalDouble.of(0.016);
      case MMAV1 -> OptionalDouble.of(0.5);
      default -> OptionalDouble.empty();
    };
  }

  boolean spansChannels() {
    return this == LOGCOV || this == DLOGCOV || this == BANDCOV || this == LAGCOV;
  }

  /** The names of the values that it gives for one channel, or for one pair. */
  List<String> parts() {
    int count =
        switch (this) {
          case AR -> Autoregression.ORDER;
          case BANDCOV -> Bands.WIDE;
          case BANDPOW -> Bands.NARROW;
          case SHAPE -> Shape.VALUES;
          default -> 1;
        };
    return IntStream.rangeClosed(1, count).mapToObj(k -> count == 1 ? name() : name() + k).toList();
  }
}
