package io.myostream.learning.events;

import io.myostream.learning.events.EventData.Take;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Puts training windows together from the recorded clips. A repetition is too short to fill every
 * window that sees its gesture, so other repetitions, rest or background come before and after it.
 *
 * <p>A window names a gesture only if it ends just after that gesture does. One that ends well
 * before or after shows none, and those in between are never shown.
 */
final class Scenes {
  private static final double REPORT_FROM_SECONDS = -0.04;
  private static final double REPORT_TO_SECONDS = 0.3;
  private static final double TOO_EARLY_SECONDS = 0.25;
  private static final double TOO_LATE_SECONDS = 0.6;

  /** The least quiet that is kept on each side of a gesture. */
  private static final double MARGIN_SECONDS = 0.15;

  /** The standard deviation of the logarithm of the pace. */
  private static final double PACE_SPREAD = 0.22;

  private static final double SPLICED_SHARE = 0.5;
  private static final double HURRIED_SHARE = 0.3;
  private static final double AFTER_ACTIVITY_SHARE = 0.1;

  private final EventData data;
  private final int steps;
  private final double stepSeconds;
  private final double windowSeconds;
  private final double[] backgroundEnds;

  Scenes(EventData data) {
    this.data = data;
    steps = data.steps();
    stepSeconds = data.stepSeconds();
    windowSeconds = steps * stepSeconds;
    backgroundEnds = data.background().stream().mapToDouble(Clip::seconds).toArray();
    Arrays.parallelPrefix(backgroundEnds, Double::sum);
  }

  /** A window in which this gesture has just ended. */
  void ended(int gesture, SplittableRandom random, float[] tensor) {
    around(gesture, random.nextDouble(REPORT_FROM_SECONDS, REPORT_TO_SECONDS), random, tensor);
  }

  /** The window that ends soon after a repetition's gesture, as it was recorded. */
  void recorded(Take take, float[] tensor) {
    for (int step = 0; step < steps; step++) {
      take.clip().copy(take.end() + REPORT_TO_SECONDS / 2 - age(step), tensor, step);
    }
  }

  /** A window in which a gesture has not ended yet, or ended long ago. */
  void mistimed(SplittableRandom random, float[] tensor) {
    int gesture = random.nextInt(data.takes().size());
    double after =
        random.nextBoolean()
            ? -TOO_EARLY_SECONDS - random.nextDouble(windowSeconds / 2)
            : TOO_LATE_SECONDS + random.nextDouble(windowSeconds * 0.6);
    around(gesture, after, random, tensor);
  }

  private void around(int gesture, double afterEnd, SplittableRandom random, float[] tensor) {
    List<Take> takes = data.takes().get(gesture);
    Take take = pick(takes, random);
    Take early = random.nextDouble() < SPLICED_SHARE ? pick(takes, random) : take;
    double pace = Math.exp(PACE_SPREAD * random.nextGaussian());
    // The first part of the gesture comes from one repetition, and the remainder from another.
    double share = random.nextDouble();
    double join = take.start() + share * (take.end() - take.start());
    double earlyJoin = early.start() + share * (early.end() - early.start());
    boolean hurried = random.nextDouble() < HURRIED_SHARE;
    double first = hurried ? random.nextDouble() * Math.max(0, early.start() - MARGIN_SECONDS) : 0;
    Take before = anyTake(random);
    double beforeEnd = before.clip().seconds();
    if (hurried) {
      beforeEnd -= random.nextDouble() * Math.max(0, beforeEnd - before.end() - MARGIN_SECONDS);
    }
    Clip beforeClip = before.clip();
    double lot = random.nextDouble();
    if (lot < AFTER_ACTIVITY_SHARE && !data.background().isEmpty()) {
      beforeClip = anyBackground(random);
      beforeEnd = random.nextDouble(beforeClip.seconds());
    } else if (lot < 0.3
        || (afterEnd < -TOO_EARLY_SECONDS && beforeEnd - before.end() < TOO_LATE_SECONDS)) {
      beforeClip = null;
    }
    Take quiet = anyTake(random);
    for (int step = 0; step < steps; step++) {
      double time = take.end() + afterEnd - pace * age(step);
      double earlyTime = earlyJoin + time - join;
      if (time >= take.clip().seconds()) {
        quiet(quiet, random, tensor, step);
      } else if (time >= join) {
        take.clip().copy(time, tensor, step);
      } else if (earlyTime >= first) {
        early.clip().copy(earlyTime, tensor, step);
      } else if (beforeClip != null && beforeEnd + earlyTime - first >= 0) {
        beforeClip.copy(beforeEnd + earlyTime - first, tensor, step);
      } else {
        quiet(quiet, random, tensor, step);
      }
    }
  }

  /** A step from the longer of the two quiet parts of a repetition, away from its gesture. */
  private static void quiet(Take take, SplittableRandom random, float[] tensor, int step) {
    double after = take.clip().seconds() - take.end();
    double offset = random.nextDouble() * Math.max(after, take.start()) / 2;
    take.clip().copy(after > take.start() ? take.clip().seconds() - offset : offset, tensor, step);
  }

  /** A window of an effort that is held for longer than a window, and perhaps released. */
  void held(SplittableRandom random, float[] tensor) {
    Take take = anyTake(random);
    double length = take.end() - take.start();
    double from = take.start() + random.nextDouble() * length / 2;
    double released = random.nextDouble(-windowSeconds / 2, TOO_LATE_SECONDS);
    for (int step = 0; step < steps; step++) {
      double time = released - age(step);
      take.clip()
          .copy(
              time > 0 ? take.end() + time : from + random.nextDouble() * length / 2, tensor, step);
    }
  }

  /** A window of rest. */
  void rest(SplittableRandom random, float[] tensor) {
    if (data.rest().isEmpty()) {
      Take take = anyTake(random);
      for (int step = 0; step < steps; step++) {
        quiet(take, random, tensor, step);
      }
    } else {
      anywhere(pick(data.rest(), random), random, tensor);
    }
  }

  /** A window of the background, of which there must be some. */
  void background(SplittableRandom random, float[] tensor) {
    anywhere(anyBackground(random), random, tensor);
  }

  private void anywhere(Clip clip, SplittableRandom random, float[] tensor) {
    double pace = Math.exp(PACE_SPREAD * random.nextGaussian());
    double end =
        clip.seconds() - random.nextDouble() * Math.max(0, clip.seconds() - pace * windowSeconds);
    for (int step = 0; step < steps; step++) {
      clip.copy(Math.abs(end - pace * age(step)), tensor, step);
    }
  }

  /** How long before the window's end the middle of a step lies. */
  private double age(int step) {
    return (steps - step - 0.5) * stepSeconds;
  }

  private Clip anyBackground(SplittableRandom random) {
    int found =
        Arrays.binarySearch(
            backgroundEnds, random.nextDouble(backgroundEnds[backgroundEnds.length - 1]));
    return data.background().get(found < 0 ? -found - 1 : found);
  }

  private Take anyTake(SplittableRandom random) {
    return pick(pick(data.takes(), random), random);
  }

  private static <T> T pick(List<T> all, SplittableRandom random) {
    return all.get(random.nextInt(all.size()));
  }
}
