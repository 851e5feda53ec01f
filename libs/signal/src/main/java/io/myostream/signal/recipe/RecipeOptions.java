package io.myostream.signal.recipe;

import static java.util.Objects.requireNonNullElse;

import io.myostream.signal.Numbers;
import io.myostream.signal.Segmentation;
import io.myostream.signal.filter.Conditioning;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A user's choice of filters and windows, as written on the command line. Whatever is null follows
 * from the signal.
 *
 * @param window such as {@code 250ms}, {@code 0.2s} or a bare number of samples after decimation
 * @param overlap such as {@code 80%}, in place of a hop
 */
public record RecipeOptions(
    @Nullable String filter,
    @Nullable Integer decimate,
    @Nullable String window,
    @Nullable String hop,
    @Nullable String overlap) {
  /** Every choice left to the defaults. */
  public static final RecipeOptions DEFAULTS = new RecipeOptions(null, null, null, null, null);

  /** The names of the choices, which are also those of their options. */
  public static final List<String> NAMES =
      List.of("filter", "decimate", "window", "hop", "overlap");

  /** The choices that are not left to the defaults, by name. */
  public Map<String, String> given() {
    List<@Nullable Object> values = Arrays.asList(filter, decimate, window, hop, overlap);
    Map<String, String> given = new LinkedHashMap<>();
    for (int i = 0; i < NAMES.size(); i++) {
      if (values.get(i) != null) {
        given.put(NAMES.get(i), String.valueOf(values.get(i)));
      }
    }
    return given;
  }

  /** These options with the choices that the map names. It may name other things too. */
  public RecipeOptions with(Map<String, String> changes) {
    Map<String, String> all = given();
    all.putAll(changes);
    String keep = all.get("decimate");
    return new RecipeOptions(
        all.get("filter"),
        keep == null ? null : Numbers.parseWhole(keep, "decimate"),
        all.get("window"),
        all.get("hop"),
        all.get("overlap"));
  }

  /** The recipe for filtered samples of such a signal. {@code mainsHz} is 0 if unknown. */
  public Recipe resolve(int channels, double rateHz, double mainsHz, boolean envelope) {
    String defaultFilters = envelope ? "none" : Conditioning.defaultFilters(rateHz, mainsHz);
    Conditioning conditioning =
        Conditioning.parse(
            requireNonNullElse(filter, defaultFilters), requireNonNullElse(decimate, 1));
    double keptHz = rateHz / conditioning.decimation();
    int length =
        window == null
            ? atLeastOne(Recipe.DEFAULT_WINDOW_SECONDS * keptHz)
            : samples(window, keptHz, "the window");
    return new Recipe(
        channels,
        rateHz,
        conditioning,
        new Segmentation(length, hopFor(length, keptHz)),
        new Representation.Samples());
  }

  private int hopFor(int length, double rateHz) {
    if (overlap == null) {
      return hop == null
          ? Math.min(length, atLeastOne(Recipe.DEFAULT_HOP_SECONDS * rateHz))
          : samples(hop, rateHz, "the hop");
    }
    if (hop != null) {
      throw new IllegalArgumentException("give either a hop or an overlap, not both");
    }
    double percent = Numbers.parse(overlap.replaceFirst("%$", ""), "the overlap");
    if (percent < 0 || percent >= 100 || (percent != 0 && !overlap.endsWith("%"))) {
      throw new IllegalArgumentException(
          "the overlap must be from 0% to below 100%, such as 80%; got " + overlap);
    }
    return atLeastOne(length * (1 - percent / 100));
  }

  private static int samples(String text, double rateHz, String what) {
    if (!text.matches("[\\d.]+ ?(ms|s)?")) {
      throw new IllegalArgumentException(
          what + " must be a time such as 250ms or a number of samples, got '" + text + "'");
    }
    if (!text.endsWith("s")) {
      return Numbers.parseWhole(text, what + " in samples");
    }
    double seconds =
        Numbers.parse(text.replaceFirst("m?s$", ""), what) / (text.endsWith("ms") ? 1000 : 1);
    if (seconds * rateHz < 0.5) {
      throw new IllegalArgumentException(
          what + " of " + text + " is less than one sample at " + Numbers.plain(rateHz) + " Hz");
    }
    return atLeastOne(seconds * rateHz);
  }

  private static int atLeastOne(double samples) {
    return (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.round(samples)));
  }
}
