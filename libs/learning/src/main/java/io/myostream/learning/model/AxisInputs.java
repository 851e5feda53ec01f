package io.myostream.learning.model;

import io.myostream.learning.training.Setting;
import io.myostream.signal.feature.Feature;
import io.myostream.signal.feature.FeatureSet;
import io.myostream.signal.feature.FeatureSpec;
import io.myostream.signal.recipe.History;
import io.myostream.signal.recipe.Recipe;
import io.myostream.signal.recipe.Representation;
import java.util.List;
import java.util.stream.IntStream;

/** What a model of axes sees: amplitudes of the present window, and of some earlier ones. */
public record AxisInputs(
    @Setting("amplitude features, separated by commas") String features,
    @Setting(
            value = "how far back the earliest window lies, in ms; 0 for none",
            min = 0,
            max = 5000)
        int historyMs) {

  /** The features that grow in proportion to the signal. */
  private static final List<Feature> AMPLITUDES =
      List.of(
          Feature.AAC,
          Feature.DASDV,
          Feature.IAV,
          Feature.LS,
          Feature.MAD,
          Feature.MAV,
          Feature.MPK,
          Feature.RMS,
          Feature.STD,
          Feature.WL);

  /** Where the earlier windows lie. The recent past is sampled more finely. */
  private static final int[] LAGS_MS = {
    100, 200, 400, 600, 800, 1200, 1600, 2000, 2400, 2800, 3200, 4000
  };

  /** A history of many fast channels ends sooner, since every live session keeps and saves it. */
  private static final int MAX_HISTORY_VALUES = 100_000;

  static final AxisInputs SHORT = new AxisInputs("MAV", 400);
  static final AxisInputs LONG = new AxisInputs("MAV", 3200);

  public AxisInputs {
    for (FeatureSpec spec : FeatureSet.parse(features).specs()) {
      if (!AMPLITUDES.contains(spec.feature())) {
        throw new IllegalArgumentException(
            "with the feature "
                + spec.feature()
                + ", pushing harder could give less; a model of axes takes only "
                + AMPLITUDES);
      }
    }
  }

  Representation representation(Recipe samples) {
    FeatureSet set = FeatureSet.parse(features);
    List<Integer> lags =
        IntStream.concat(
                IntStream.of(LAGS_MS).filter(ms -> ms < historyMs), IntStream.of(historyMs))
            .mapToObj(ms -> (int) Math.round(ms * samples.windowRateHz() / 1000))
            .filter(lag -> lag > 0 && (long) lag * samples.channels() <= MAX_HISTORY_VALUES)
            .toList();
    return lags.isEmpty() ? new Representation.Features(set) : new History(lags, set);
  }
}
