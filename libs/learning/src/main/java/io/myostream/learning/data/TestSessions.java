package io.myostream.learning.data;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.signal.Signal;
import io.myostream.signal.recipe.Recipe;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Joins the test side of a fold into one unbroken stream for each session, as a device sends. */
public final class TestSessions {
  /** The samples of a recording from {@code from} up to {@code to}, and the labels in them. */
  private record Piece(Recording recording, int from, int to, List<Span> spans) {}

  private TestSessions() {}

  /**
   * One recording for each session. Its files come repetition by repetition, and those of one
   * repetition in an order that the seed shuffles. Of a file that also holds training data, only
   * the tested repetitions come.
   *
   * <p>Each file is lengthened to a whole number of hops with unlabelled samples, so that its
   * labelled windows are the same as when it is read alone.
   */
  public static List<Recording> of(List<Repetition> test, Recipe recipe, long seed) {
    int stride = recipe.segmentation().hop() * recipe.conditioning().decimation();
    Random random = new Random(seed);
    List<Recording> sessions = new ArrayList<>();
    for (List<Repetition> session : grouped(test, one -> List.of(one.subject(), one.session()))) {
      List<Piece> pieces = new ArrayList<>();
      grouped(session, Repetition::recording).forEach(file -> pieces.addAll(cut(file, stride)));
      Collections.shuffle(pieces, random);
      pieces.sort(Comparator.comparingInt(piece -> piece.spans().get(0).repetition()));
      sessions.add(join(pieces, stride));
    }
    return sessions;
  }

  private static List<List<Repetition>> grouped(
      List<Repetition> repetitions, Function<Repetition, Object> key) {
    return List.copyOf(
        repetitions.stream()
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  private static List<Piece> cut(List<Repetition> file, int stride) {
    Recording recording = file.get(0).recording();
    List<Span> spans = file.stream().map(Repetition::span).toList();
    if (spans.size() == Repetition.allOf(List.of(recording)).size()) {
      return List.of(new Piece(recording, 0, recording.signal().length(), spans));
    }
    return spans.stream()
        .map(
            span ->
                new Piece(
                    recording,
                    (int) (span.start() / stride * stride),
                    (int) span.end(),
                    List.of(span)))
        .toList();
  }

  private static Recording join(List<Piece> pieces, int stride) {
    List<Signal> parts = new ArrayList<>();
    List<Span> spans = new ArrayList<>();
    long length = 0;
    for (Piece piece : pieces) {
      long shift = length - piece.from();
      for (Span span : piece.spans()) {
        spans.add(
            new Span(
                span.start() + shift, span.end() + shift, span.gesture(), span.repetition(), true));
      }
      Signal part = padded(piece.recording().signal().slice(piece.from(), piece.to()), stride);
      parts.add(part);
      length += part.length();
    }
    RecordingInfo first = pieces.get(0).recording().info();
    RecordingInfo info =
        new RecordingInfo(
            first.subject(),
            first.session(),
            first.subject() + "/" + first.session(),
            first.channels(),
            first.sampleRateHz(),
            first.unit(),
            first.mainsHz(),
            first.envelope(),
            length,
            pieces.stream()
                .flatMap(piece -> piece.recording().info().gestures().stream())
                .distinct()
                .toList(),
            spans);
    return new Recording(info.withRing(first.ring()), Signal.join(parts));
  }

  /** Lengthens a signal to a multiple of the stride, by playing its end backward. */
  private static Signal padded(Signal signal, int stride) {
    int length = signal.length();
    float[][] channels = new float[signal.channels()][(length + stride - 1) / stride * stride];
    for (int c = 0; c < channels.length; c++) {
      for (int t = 0; t < channels[c].length; t++) {
        channels[c][t] = signal.channel(c)[t < length ? t : Math.max(0, 2 * length - 2 - t)];
      }
    }
    return new Signal(channels);
  }
}
