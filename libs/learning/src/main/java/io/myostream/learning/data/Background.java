package io.myostream.learning.data;

import io.myostream.recordings.Dataset;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.Span;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Signal in which no gesture is meant, such as walking or typing. Every stretch has the label
 * {@link Span#BACKGROUND}.
 *
 * @param training the stretches that a model may learn from
 * @param test those that are only ever played to a finished model
 */
public record Background(List<Repetition> training, List<Repetition> test) {
  /** No background. */
  public static final Background NONE = new Background(List.of(), List.of());

  public Background {
    training = List.copyOf(training);
    test = List.copyOf(test);
  }

  /** Reads a whole dataset as background, whatever its labels, on the sides of its manifest. */
  public static Background of(Dataset dataset) {
    List<Repetition> all = new ArrayList<>();
    for (String subject : dataset.subjects()) {
      for (RecordingSource source : dataset.sources(subject)) {
        whole(source.load(), source.isReserved()).forEach(all::add);
      }
    }
    return sided(all, stretch -> stretch.span().test());
  }

  /** Takes whole recordings as background, whatever their labels, on the sides of their spans. */
  public static Background of(List<Recording> recordings) {
    return sided(
        recordings.stream().flatMap(recording -> whole(recording, false)).toList(),
        stretch -> stretch.span().test());
  }

  /** A wearer's own: the spans of these recordings that are labelled as background. */
  public static Background labelledIn(List<Recording> recordings) {
    return sided(
        recordings.stream()
            .flatMap(
                recording ->
                    recording.info().spans().stream()
                        .filter(Span::isBackground)
                        .map(span -> new Repetition(recording, span)))
            .toList(),
        stretch -> stretch.span().test());
  }

  private static Stream<Repetition> whole(Recording recording, boolean reserved) {
    List<Span> spans = recording.info().spans();
    if (spans.stream().map(Span::test).distinct().count() > 1) {
      return spans.stream().map(span -> stretch(recording, span.start(), span.end(), span.test()));
    }
    boolean test = spans.isEmpty() ? reserved : spans.get(0).test();
    return Stream.of(stretch(recording, 0, recording.info().samples(), test));
  }

  private static Repetition stretch(Recording recording, long start, long end, boolean test) {
    return new Repetition(recording, new Span(start, end, Span.BACKGROUND, 1, test));
  }

  private static Background sided(List<Repetition> stretches, Predicate<Repetition> test) {
    List<Repetition> sorted =
        stretches.stream()
            .sorted(Comparator.comparing(one -> one.recording().info(), RecordingInfo.ORDER))
            .toList();
    return new Background(
        sorted.stream().filter(test.negate()).toList(), sorted.stream().filter(test).toList());
  }

  /** Whether it has no signal on either side. */
  public boolean isEmpty() {
    return training.isEmpty() && test.isEmpty();
  }

  /** Both together. */
  public Background plus(Background other) {
    return new Background(
        Stream.concat(training.stream(), other.training.stream()).toList(),
        Stream.concat(test.stream(), other.test.stream()).toList());
  }

  /** The same with nothing to learn from. */
  public Background testOnly() {
    return new Background(List.of(), test);
  }

  /** The same, with the training stretches that pass this test moved to the test side. */
  Background holdingOut(Predicate<Repetition> held) {
    return sided(training, held).plus(testOnly());
  }

  /**
   * The same if it has a test side. Otherwise the last quarter of its people becomes that, or with
   * one person the last quarter of each stretch.
   */
  public Background withTestSide() {
    if (!test.isEmpty()) {
      return this;
    }
    List<String> people = training.stream().map(Repetition::subject).distinct().toList();
    if (people.size() > 1) {
      List<String> last =
          people.subList(people.size() - RepetitionOrder.quarterOf(people.size()), people.size());
      return holdingOut(stretch -> last.contains(stretch.subject()));
    }
    List<Repetition> pieces = new ArrayList<>();
    for (Repetition one : training) {
      Span span = one.span();
      long cut = span.end() - (span.end() - span.start()) / 4;
      pieces.add(stretch(one.recording(), span.start(), cut, false));
      if (cut < span.end()) {
        pieces.add(stretch(one.recording(), cut, span.end(), true));
      }
    }
    return sided(pieces, stretch -> stretch.span().test());
  }

  /** Refuses a background that is another kind of signal than this recording of gestures. */
  public void requireFits(RecordingInfo gestures) {
    Stream.concat(training.stream(), test.stream())
        .forEach(stretch -> requireFits(stretch.recording().info(), gestures));
  }

  /** The same for one recording of background. */
  public static void requireFits(RecordingInfo background, RecordingInfo gestures) {
    boolean otherUnit =
        !background.unit().isEmpty()
            && !gestures.unit().isEmpty()
            && !plainUnit(background).equals(plainUnit(gestures));
    if (otherUnit
        || background.channels() != gestures.channels()
        || !Recipe.sameRate(gestures.sampleRateHz(), background.sampleRateHz())
        || background.envelope() != gestures.envelope()) {
      throw new InvalidInputException(
          "the background "
              + background.name()
              + " has "
              + words(background, otherUnit)
              + ", but the gestures have "
              + words(gestures, otherUnit)
              + "; use background that was recorded with the same kind of device and settings",
          null);
    }
  }

  private static String plainUnit(RecordingInfo info) {
    return info.unit().replace('µ', 'u').replace('μ', 'u');
  }

  private static String words(RecordingInfo info, boolean withUnit) {
    return Recipe.describe(info.channels(), info.sampleRateHz())
        + (info.envelope() ? " as an envelope" : "")
        + (withUnit ? " in " + info.unit() : "");
  }

  /** How long these stretches last together. */
  public static double hours(List<Repetition> stretches) {
    return stretches.stream()
            .mapToDouble(
                one ->
                    (double) (one.span().end() - one.span().start())
                        / one.recording().info().sampleRateHz())
            .sum()
        / 3600;
  }
}
