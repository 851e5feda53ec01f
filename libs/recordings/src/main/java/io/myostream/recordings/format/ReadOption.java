package io.myostream.recordings.format;

import io.myostream.recordings.Manifest;
import java.util.Locale;

/** The keys of a manifest that mean something to only some formats. */
public enum ReadOption {
  VARIABLE,
  CHANNEL_COUNT,
  ROW_ORDER,
  ENCODING,
  DELIMITER,
  DECIMAL_MARK,
  CONTRACTION_FRACTION,
  CHOICE_OF_COLUMNS,
  LABEL_COLUMN,
  REPETITION_COLUMN;

  private boolean isStatedIn(Manifest manifest) {
    return switch (this) {
      case VARIABLE -> manifest.variable() != null;
      case CHANNEL_COUNT -> manifest.channels() != null;
      case ROW_ORDER -> manifest.rowOrder() != null;
      case ENCODING -> manifest.encoding() != null;
      case DELIMITER -> manifest.delimiter() != null;
      case DECIMAL_MARK -> manifest.decimal() != null;
      case CONTRACTION_FRACTION -> manifest.contractionFraction() != null;
      case CHOICE_OF_COLUMNS ->
          !manifest.columns().isEmpty() || !manifest.ignoreColumns().isEmpty();
      case LABEL_COLUMN -> manifest.labelColumn() != null;
      case REPETITION_COLUMN -> manifest.repetitionColumn() != null;
    };
  }

  /** Warns of each option that the user stated and the reader did not apply. */
  public static void warnOfUnused(Manifest manifest, Reading reading) {
    for (ReadOption option : values()) {
      if (option.isStatedIn(manifest) && !reading.hasApplied(option)) {
        String name = option.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        reading.warn(
            "the stated " + name + " has no effect on this file (" + reading.format() + ")");
      }
    }
  }
}
