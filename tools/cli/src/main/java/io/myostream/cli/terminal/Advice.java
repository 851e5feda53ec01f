package io.myostream.cli.terminal;

import io.myostream.signal.problem.InputWarning;
import io.myostream.signal.problem.Remedy;

/** Adds to a library's sentence the option or command that applies its remedy. */
public final class Advice {
  private Advice() {}

  /** What to put after a failure's message; empty if it has no remedy. */
  public static String on(Throwable failure) {
    return Remedy.of(failure).map(Advice::bracketed).orElse("");
  }

  /** A warning's message with its advice. */
  public static String worded(InputWarning warning) {
    Remedy remedy = warning.remedy();
    return warning.message() + (remedy == null ? "" : bracketed(remedy));
  }

  private static String bracketed(Remedy remedy) {
    return " (use " + optionsFor(remedy) + ")";
  }

  static String optionsFor(Remedy remedy) {
    return switch (remedy) {
      case STATE_RATE -> "--rate";
      case STATE_CHANNELS -> "--channels";
      case STATE_RAW_FORMAT -> "--format int16le, --channels and --rate";
      case STATE_ENCODING -> "--encoding";
      case STATE_DECIMAL_MARK -> "--decimal . or --decimal ,";
      case STATE_DECIMAL_MARK_OR_DELIMITER -> "--decimal , for one or --delimiter comma for two";
      case STATE_MAINS -> "--mains";
      case STATE_SIGNAL -> "--signal envelope or --signal raw";
      case STATE_MISSING_VALUE -> "--missing-value";
      case STATE_ROW_ORDER -> "--row-order samples or --row-order channels";
      case SAVE_MANIFEST -> "'myostream inspect FOLDER --save-manifest', or --files";
      case CHOOSE_VARIABLE -> "--variable";
      case CHOOSE_COLUMNS -> "--columns, as in --columns 2-9";
      case CHOOSE_COLUMNS_AND_RATE -> "--columns and --rate";
      case IGNORE_COLUMNS -> "--ignore-columns";
      case CHOOSE_LABEL_COLUMN -> "--label-column";
      case NAME_GESTURES -> "--gestures";
      case NAME_REST -> "--gestures, as in --gestures 0=rest";
      case NAME_TARGETS -> "--targets";
      case MARK_UNLABELLED -> "--unlabelled";
      case CHANGE_WINDOW -> "--window";
      case CHANGE_SPLIT -> "--split";
      case SPLIT_BY_REPETITION -> "--split repetition";
      case RAISE_SHRINKAGE -> "--set shrinkage=0.02";
      case LOWER_LEARNING_RATE -> "--set rate=";
      case OFFER_FEATURES -> "--features";
      case GIVE_SEARCH_SPACE -> "--space";
      case LIST_SWEEP_VALUES -> "--windows and --overlaps";
      case PRETRAIN -> "'myostream pretrain'";
      case KEEP_FLOAT_WEIGHTS -> "--int8 only when you fine-tune";
    };
  }
}
