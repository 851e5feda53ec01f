package io.myostream.learning.data;

import io.myostream.classifier.Decision;
import io.myostream.classifier.control.GesturePair;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Makes repetitions of {@code a+b} by adding up short stretches of {@code a} and of {@code b}, as
 * the signals of two muscles add up at an electrode. Real pairs are not exact sums, so each stretch
 * gets its own random gains. Stretches of single movements are scaled likewise, so that pushing
 * harder does not look like a second movement.
 *
 * <p>The n-th repetition of a pair is made from the n-th of each part. So a repetition that is held
 * out for validation shares no samples with the others.
 */
public final class PairMixer {
  private static final int STRETCHES_PER_GESTURE = 300;
  private static final int MIN_HOPS = 1;

  /** Signal before a stretch, in which the filters settle. */
  private static final double LEAD_SECONDS = 0.2;

  /** A movement is weaker as part of a pair than alone. */
  private static final double PART_GAIN = 0.85;

  /** How far the parts are brought to one level: 0 leaves them, and 1 makes them equal. */
  private static final double LEVELLING = 0.6;

  // Standard deviations of the log gains: of the whole, of each part, and of a part's channels.
  private static final double EFFORT_SPREAD = 0.12;
  private static final double PART_SPREAD = 0.1;
  private static final double CHANNEL_SPREAD = 0.15;

  private final Recipe recipe;
  private final long stride;
  private final Random random;

  /** One recorded span, with the mean of each channel and its level about those. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Source(Repetition repetition, double[] means, double level) {
    long length() {
      return repetition.span().end() - repetition.span().start();
    }
  }

  private PairMixer(Recipe recipe, long seed) {
    this.recipe = recipe;
    stride = (long) recipe.segmentation().hop() * recipe.conditioning().decimation();
    random = new Random(seed);
  }

  /** The fold with mixed pairs to train on, and no recorded one. Its test side is as it was. */
  public static Fold forTraining(Fold fold, Pairs pairs, Recipe samples, long seed) {
    List<Repetition> training = new PairMixer(samples, seed).mix(fold.training(), pairs.in(fold));
    return new Fold(fold.split(), training, fold.test(), fold.sharing(), fold.background());
  }

  /** The fold with mixed pairs on both sides, so that no recorded pair chooses a setting. */
  public static Fold forValidation(Fold fold, Pairs pairs, Recipe samples, long seed) {
    PairMixer mixer = new PairMixer(samples, seed);
    List<String> names = pairs.in(fold);
    return new Fold(
        fold.split(),
        mixer.mix(fold.training(), names),
        mixer.mix(fold.test(), names),
        fold.sharing(),
        fold.background());
  }

  private List<Repetition> mix(List<Repetition> recorded, List<String> pairs) {
    List<Repetition> singles =
        recorded.stream().filter(one -> !Pairs.isPair(one.gesture())).toList();
    List<Repetition> all = new ArrayList<>(singles);
    List<String> subjects = singles.stream().map(Repetition::subject).distinct().toList();
    int stretches = Math.max(1, STRETCHES_PER_GESTURE / Math.max(1, subjects.size()));
    for (String subject : subjects) {
      List<Repetition> own = singles.stream().filter(one -> one.subject().equals(subject)).toList();
      List<String> gestures = own.stream().map(Repetition::gesture).distinct().toList();
      // A pair gets at least as many windows as a recorded gesture has on average.
      long samples = own.stream().mapToLong(one -> one.span().end() - one.span().start()).sum();
      long hops = Math.max(MIN_HOPS, samples / gestures.size() / stride / stretches);
      for (String gesture : gestures) {
        if (!Decision.isRest(gesture)) {
          all.addAll(make(gesture, List.of(gesture), own, (stretches + 1) / 2, hops));
        }
      }
      pairs.forEach(pair -> all.addAll(make(pair, GesturePair.parts(pair), own, stretches, hops)));
    }
    return all;
  }

  private List<Repetition> make(
      String gesture, List<String> parts, List<Repetition> own, int stretches, long hops) {
    List<List<List<Source>>> turns = parts.stream().map(part -> turns(part, own)).toList();
    int count = turns.stream().mapToInt(List::size).min().orElseThrow();
    List<Repetition> made = new ArrayList<>();
    for (int i = 0; count > 0 && i < stretches; i++) {
      List<Source> sources = new ArrayList<>();
      for (List<List<Source>> part : turns) {
        // Where a part has more repetitions than another, its latest are used.
        List<Source> spans = part.get(part.size() - count + (int) ((long) i * count / stretches));
        sources.add(spans.get(random.nextInt(spans.size())));
      }
      made.add(stretch(gesture, i, sources, hops));
    }
    return made;
  }

  /** A gesture's repetitions in time, each as those of its spans that hold a window. */
  private List<List<Source>> turns(String gesture, List<Repetition> own) {
    List<Repetition> usable =
        own.stream()
            .filter(one -> one.gesture().equals(gesture))
            .filter(one -> one.span().end() - one.span().start() >= recipe.windowSamples())
            // Training refuses a recording of another kind, by name.
            .filter(one -> one.recording().info().channels() == recipe.channels())
            .toList();
    return RepetitionOrder.byGesture(usable).stream()
        .flatMap(List::stream)
        .map(spans -> spans.stream().map(PairMixer::source).toList())
        .toList();
  }

  private static Source source(Repetition repetition) {
    Signal signal = repetition.recording().signal();
    int from = (int) repetition.span().start();
    int to = (int) repetition.span().end();
    double[] means = new double[signal.channels()];
    double squares = 0;
    for (int c = 0; c < means.length; c++) {
      float[] x = signal.channel(c);
      for (int i = from; i < to && !repetition.recording().info().envelope(); i++) {
        means[c] += (double) x[i] / (to - from);
      }
      for (int i = from; i < to; i++) {
        squares += (x[i] - means[c]) * (x[i] - means[c]);
      }
    }
    return new Source(repetition, means, Math.sqrt(squares / (to - from) / means.length));
  }

  private Repetition stretch(String gesture, int number, List<Source> sources, long hops) {
    Source first = sources.get(0);
    RecordingInfo like = first.repetition().recording().info();
    long shortest = sources.stream().mapToLong(Source::length).min().orElseThrow();
    int length = (int) Math.min(shortest, recipe.windowSamples() + hops * stride);
    long[] starts =
        sources.stream()
            .mapToLong(
                one -> one.repetition().span().start() + random.nextLong(one.length() - length + 1))
            .toArray();
    long before =
        Math.min(
            Math.round(LEAD_SECONDS * like.sampleRateHz()),
            Arrays.stream(starts).min().orElseThrow());
    // Windows hop from the start of a recording, so the lead is a whole number of hops.
    int lead = (int) (before / stride * stride);
    double[] gains = gains(sources);
    float[][] mixed = new float[like.channels()][lead + length];
    for (int c = 0; c < mixed.length; c++) {
      double[] own =
          Arrays.stream(gains)
              .map(gain -> gains.length == 1 ? gain : gain * jitter(CHANNEL_SPREAD))
              .toArray();
      for (int i = 0; i < lead + length; i++) {
        double sum = 0;
        for (int s = 0; s < gains.length; s++) {
          Source source = sources.get(s);
          float sample =
              source.repetition().recording().signal().channel(c)[(int) starts[s] - lead + i];
          double value = own[s] * (sample - source.means()[c]);
          // Of envelopes, it is the powers that add up.
          sum += like.envelope() ? value * value : value;
        }
        mixed[c][i] = (float) (like.envelope() ? Math.sqrt(sum) : first.means()[c] + sum);
      }
    }
    Span span =
        new Span(lead, lead + length, gesture, first.repetition().span().repetition(), false);
    RecordingInfo info =
        new RecordingInfo(
                like.subject(),
                like.session(),
                gesture + " mixed " + number,
                like.channels(),
                like.sampleRateHz(),
                like.unit(),
                like.mainsHz(),
                like.envelope(),
                span.end(),
                like.gestures(),
                List.of(span))
            .withRing(like.ring());
    return new Repetition(new Recording(info, new Signal(mixed)), span);
  }

  private double[] gains(List<Source> sources) {
    double effort = jitter(EFFORT_SPREAD);
    if (sources.size() == 1) {
      return new double[] {effort};
    }
    double typical =
        Math.exp(
            sources.stream().mapToDouble(one -> Math.log(one.level())).average().orElseThrow());
    return sources.stream()
        .mapToDouble(one -> typical > 0 ? Math.pow(typical / one.level(), LEVELLING) : 1)
        .map(levelling -> PART_GAIN * effort * levelling * jitter(PART_SPREAD))
        .toArray();
  }

  private double jitter(double spread) {
    return Math.exp(random.nextGaussian(0, spread));
  }
}
