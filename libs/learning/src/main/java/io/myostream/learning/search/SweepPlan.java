package io.myostream.learning.search;

import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.MsCnn;
import io.myostream.learning.model.Settings;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The windows, overlaps and kernels of a sweep.
 *
 * @param kernels empty to leave the kernel alone
 * @param longestWindowMs no longer window is recommended
 */
public record SweepPlan(
    List<Integer> windowsMs,
    List<Integer> overlapsPercent,
    List<Integer> kernels,
    double longestWindowMs,
    double maxDelayMs) {
  /** Longer windows make a hand feel slow, so they are recommended only to those who ask. */
  private static final double DEFAULT_MAX_WINDOW_MS = 300;

  public SweepPlan {
    windowsMs = windowsMs.stream().distinct().sorted().toList();
    overlapsPercent = overlapsPercent.stream().distinct().sorted().toList();
    kernels = kernels.stream().distinct().sorted().toList();
    windowsMs.forEach(window -> SearchOptions.requireWithin("a window in ms", window, 1, 10_000));
    overlapsPercent.forEach(
        overlap -> SearchOptions.requireWithin("an overlap in per cent", overlap, 0, 99));
  }

  /** A preset, with whatever a user has listed in place of its own. An empty list keeps its own. */
  public static SweepPlan of(
      String preset,
      TrainingOptions base,
      List<Integer> windowsMs,
      List<Integer> overlaps,
      List<Integer> kernels,
      double maxDelayMs) {
    boolean kulwa =
        switch (preset.toLowerCase(Locale.ROOT)) {
          case "ashraf", "a" -> false;
          case "kulwa", "b" -> true;
          default ->
              throw new IllegalArgumentException(
                  "unknown preset '" + preset + "'; choose ashraf or kulwa");
        };
    if (!Collections.disjoint(base.given(), List.of("window", "hop", "overlap"))) {
      throw new InvalidInputException(
          "a sweep varies the window and the overlap; list the values to try instead",
          Remedy.LIST_SWEEP_VALUES);
    }
    kernels.forEach(kernel -> base.with(Map.of("kernel", kernel.toString())));
    // Kulwa et al. leave their multi-scale network out, since its dilation already widens its
    // kernel.
    boolean freeKernel =
        !(base.architecture() instanceof MsCnn)
            && !base.given().contains("kernel")
            && Settings.of(base.architecture()).stream()
                .anyMatch(setting -> setting.name().equals("kernel"));
    return new SweepPlan(
        or(
            windowsMs,
            kulwa
                ? List.of(25, 50, 75, 100, 125, 150, 175, 200)
                : List.of(100, 150, 200, 250, 300, 350)),
        or(overlaps, kulwa ? List.of(0, 25, 50, 75) : List.of(0, 20, 40, 60, 80)),
        or(kernels, kulwa && freeKernel ? List.of(3, 5, 7) : List.of()),
        windowsMs.isEmpty() && Double.isInfinite(maxDelayMs)
            ? DEFAULT_MAX_WINDOW_MS
            : Double.POSITIVE_INFINITY,
        maxDelayMs);
  }

  /** Each setting that it varies, with its values as options write them. */
  public Map<String, List<String>> levels() {
    Map<String, List<String>> levels = new LinkedHashMap<>();
    levels.put("window", windowsMs.stream().map(window -> window + "ms").toList());
    levels.put("overlap", overlapsPercent.stream().map(overlap -> overlap + "%").toList());
    if (!kernels.isEmpty()) {
      levels.put("kernel", kernels.stream().map(String::valueOf).toList());
    }
    return levels;
  }

  /** Every combination of the levels. */
  List<Map<String, String>> cells() {
    List<Map<String, String>> cells = List.of(Map.of());
    for (Map.Entry<String, List<String>> setting : levels().entrySet()) {
      List<Map<String, String>> finer = new ArrayList<>();
      for (Map<String, String> cell : cells) {
        for (String value : setting.getValue()) {
          Map<String, String> next = new LinkedHashMap<>(cell);
          next.put(setting.getKey(), value);
          finer.add(next);
        }
      }
      cells = finer;
    }
    return cells;
  }

  private static List<Integer> or(List<Integer> listed, List<Integer> preset) {
    return listed.isEmpty() ? preset : listed;
  }
}
