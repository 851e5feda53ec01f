package io.myostream.signal.recipe;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.signal.Segmentation;
import io.myostream.signal.Signal;
import io.myostream.signal.filter.Conditioning;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SignalPathTest {
  private record Cut(long endSample, Signal samples) {}

  @Property(tries = 300, seed = "1")
  void windowsDoNotDependOnHowSamplesAreFramedOrOnARestart(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int length,
      @ForAll @IntRange(min = 1, max = 40) int hop,
      @ForAll @IntRange(min = 1, max = 3) int decimation,
      @ForAll @IntRange(min = 1, max = 90) int largestFrame) {
    Random random = new Random(seed);
    Signal signal = new Signal(new float[1 + random.nextInt(3)][150 + random.nextInt(300)]);
    for (int c = 0; c < signal.channels(); c++) {
      for (int i = 0; i < signal.length(); i++) {
        signal.channel(c)[i] = (float) random.nextGaussian(40, 100);
      }
    }
    Recipe recipe =
        new Recipe(
            signal.channels(),
            1000,
            Conditioning.parse("bandpass:20-450,notch:50", decimation),
            new Segmentation(length, Math.min(hop, length)),
            new Representation.Samples());

    List<Cut> live = new ArrayList<>();
    SignalPath path = new SignalPath(recipe);
    int from = 0;
    while (from < signal.length()) {
      int to = Math.min(signal.length(), from + 1 + random.nextInt(largestFrame));
      path.push(
          signal.slice(from, to),
          (end, window) ->
              live.add(
                  new Cut(
                      end,
                      window.signal().slice(window.start(), window.start() + window.length()))));
      path = random.nextInt(4) == 0 ? SignalPath.restore(recipe, path.snapshot()) : path;
      from = to;
    }

    Signal filtered = recipe.conditioner().apply(signal);
    List<Cut> offline = new ArrayList<>();
    for (int start = 0; start + length <= filtered.length(); start += recipe.segmentation().hop()) {
      offline.add(
          new Cut((long) (start + length) * decimation, filtered.slice(start, start + length)));
    }
    assertThat(live).isNotEmpty().isEqualTo(offline);
  }

  /** The signal counts its samples, so the mean of a window of 3 tells where it lay. */
  @Property(tries = 100, seed = "1")
  void historyLooksBackAcrossFramesAndRestartsAndNeverBeforeTheStream(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3) int hop,
      @ForAll @IntRange(min = 3, max = 50) int lag) {
    Recipe recipe =
        new Recipe(
            1,
            100,
            Conditioning.NONE,
            new Segmentation(3, hop),
            Representation.parse("history:2," + lag + ":MAV"));
    assertThat(Representation.parse(recipe.representation().toString()))
        .isEqualTo(recipe.representation());
    Signal signal = new Signal(new float[400]);
    for (int i = 0; i < signal.length(); i++) {
      signal.channel(0)[i] = (float) i;
    }
    Random random = new Random(seed);
    Extractor extractor = recipe.extractor();
    List<Long> ends = new ArrayList<>();
    SignalPath path = new SignalPath(recipe);
    while (path.seen() < signal.length()) {
      int from = (int) path.seen();
      path.push(
          signal.slice(from, Math.min(signal.length(), from + 1 + random.nextInt(150))),
          (end, window) -> {
            float[] tensor = new float[recipe.tensorSize()];
            extractor.extract(window, tensor, 0);
            float now = (float) (end - 2);
            assertThat(tensor)
                .containsExactly(Math.max(1, now - (float) lag), Math.max(1, now - 2), now);
            ends.add(end);
          });
      path = random.nextBoolean() ? SignalPath.restore(recipe, path.snapshot()) : path;
    }
    assertThat(ends).startsWith(3L).hasSize(recipe.segmentation().count(signal.length()));
  }
}
