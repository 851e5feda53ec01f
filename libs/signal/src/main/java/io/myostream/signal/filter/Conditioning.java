package io.myostream.signal.filter;

import static java.util.stream.Collectors.joining;

import io.myostream.signal.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The filters that a signal passes, in order, and the decimation factor after them. */
public record Conditioning(List<Filter> filters, int decimation) {
  /** Leaves the signal as it is. */
  public static final Conditioning NONE = new Conditioning(List.of(), 1);

  /** The anti-alias cut-off, as a share of the rate after decimation. */
  private static final double ANTI_ALIAS_SHARE = 0.4;

  private static final int ANTI_ALIAS_ORDER = 8;

  public Conditioning {
    filters = List.copyOf(filters);
    if (decimation < 1 || decimation > 100) {
      throw new IllegalArgumentException("decimation must be 1 to 100, got " + decimation);
    }
  }

  /** Parses filters separated by commas, or {@code none}. */
  public static Conditioning parse(String filters, int decimation) {
    return new Conditioning(
        filters.strip().equalsIgnoreCase("none")
            ? List.of()
            : Arrays.stream(filters.split(",", -1)).map(Filter::parse).toList(),
        decimation);
  }

  /**
   * The default filters for raw EMG: as much of 20 to 450 Hz as the rate holds, and a notch if
   * {@code mainsHz} is not 0. At 100 Hz and below, devices send envelopes, which are left alone.
   */
  public static String defaultFilters(double rateHz, double mainsHz) {
    if (rateHz <= 100) {
      return "none";
    }
    String band = rateHz >= 1000 ? "bandpass:20-450" : "highpass:20";
    return mainsHz > 0 && mainsHz < rateHz / 2 ? band + ",notch:" + Numbers.plain(mainsHz) : band;
  }

  /** The filters as {@link #parse} reads them. */
  public String filterText() {
    return filters.isEmpty()
        ? "none"
        : filters.stream().map(Filter::toString).collect(joining(","));
  }

  /** Refuses, by name, a filter that cannot run at this rate. */
  public void requireFits(double rateHz) {
    filters.forEach(filter -> filter.requireBelowHalfOf(rateHz));
  }

  /** Starts conditioning one stream. */
  public Conditioner open(int channels, double rateHz) {
    return new Conditioner(sections(rateHz), decimation, channels);
  }

  /**
   * Its second-order sections as SciPy writes them: b0, b1, b2, 1, a1, a2. Anti-aliasing is last.
   */
  public List<List<Double>> coefficients(double rateHz) {
    return sections(rateHz).stream()
        .map(s -> List.of(s.b0(), s.b1(), s.b2(), 1.0, s.a1(), s.a2()))
        .toList();
  }

  private List<Biquad> sections(double rateHz) {
    List<Biquad> sections = new ArrayList<>();
    filters.forEach(filter -> sections.addAll(filter.sections(rateHz)));
    if (decimation > 1) {
      double cutOff = ANTI_ALIAS_SHARE * rateHz / decimation;
      sections.addAll(
          new Filter(Filter.Kind.LOWPASS, cutOff, cutOff, ANTI_ALIAS_ORDER).sections(rateHz));
    }
    return sections;
  }
}
