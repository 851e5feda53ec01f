package io.myostream.recordings.dataset;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.signal.Numbers;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one file of a dataset must know about the others. The answers come from a fixed choice of
 * files, so they do not depend on which file or which thread asks first.
 */
final class Siblings {
  private static final int RATE_FILES = 5;

  /** Clocks and radio links put a measured rate out by less than this. */
  private static final double SAME_DEVICE = 0.04;

  private record Glance(Reading reading, Set<String> labels) {}

  private final List<RecordingFile> files = new ArrayList<>();
  private @Nullable List<Double> rates;
  private @Nullable Set<Integer> renamed;

  void add(RecordingFile file) {
    files.add(file);
  }

  /** Gives files of one device one rate, where each measures a slightly different one. */
  synchronized void shareRate(Reading reading) {
    if (files.size() < 2 || !reading.isRateMeasured()) {
      return;
    }
    if (rates == null) {
      rates =
          IntStream.range(0, RATE_FILES)
              .map(i -> i * (files.size() - 1) / (RATE_FILES - 1))
              .distinct()
              .mapToObj(i -> glance(files.get(i)))
              .flatMap(Optional::stream)
              .map(glance -> glance.reading().rateHz())
              .sorted()
              .toList();
    }
    double own = reading.rateHz();
    double median = rates.isEmpty() ? own : rates.get(rates.size() / 2);
    List<Double> near =
        rates.stream().filter(rate -> Math.abs(rate / median - 1) < SAME_DEVICE).toList();
    if (near.isEmpty() || Math.abs(own / median - 1) >= SAME_DEVICE) {
      return;
    }
    double low = near.get(0);
    double high = near.get(near.size() - 1);
    // Twice the distance, so that any two files that keep their own rates still agree.
    if (Recipe.sameRate(low, high) && Recipe.sameRate(median, median + 2.1 * (own - median))) {
      return;
    }
    double shared = roundest(low, high, median);
    reading.setRate(shared, "time columns of the dataset's files");
    reading.warn(
        "the files' time columns give slightly different rates, so all are read at "
            + Numbers.plain(shared)
            + " Hz");
  }

  private static double roundest(double low, double high, double median) {
    for (double step : new double[] {100, 50, 10, 1}) {
      double round = Math.rint(median / step) * step;
      if (round >= low - (high - low) / 2 && round <= high + (high - low) / 2) {
        return round;
      }
    }
    return median;
  }

  /** Whether this exercise uses numbers that an earlier one gave to other gestures. */
  synchronized boolean reusesLabels(int exercise) {
    if (renamed == null) {
      Map<String, RecordingFile> kinds = new HashMap<>();
      files.forEach(file -> kinds.putIfAbsent(file.nameWithoutSubject(), file));
      SortedMap<Integer, Set<String>> labels = new TreeMap<>();
      for (RecordingFile file : kinds.size() > 1 ? kinds.values() : List.<RecordingFile>of()) {
        glance(file)
            .ifPresent(
                glance ->
                    labels
                        .computeIfAbsent(glance.reading().exercise(), key -> new HashSet<>())
                        .addAll(glance.labels()));
      }
      Set<Integer> found = new HashSet<>();
      Set<String> taken = new HashSet<>();
      labels.forEach(
          (number, own) -> {
            if (!Collections.disjoint(taken, own)) {
              found.add(number);
            }
            taken.addAll(own);
          });
      renamed = found;
    }
    return renamed.contains(exercise);
  }

  private static Optional<Glance> glance(RecordingFile file) {
    SampleCollector samples = new SampleCollector(block -> {});
    try {
      Reading reading = file.readAlone(samples);
      Set<String> labels = new HashSet<>();
      samples.labels().stream()
          .map(run -> Manifest.code(run.label()))
          .filter(FileLabels::isMovementNumber)
          .forEach(labels::add);
      return Optional.of(new Glance(reading, labels));
    } catch (IllegalArgumentException e) {
      // The fault is reported when that file's own turn comes.
      return Optional.empty();
    }
  }
}
