package io.myostream.recordings;

import static java.util.Objects.requireNonNullElse;

import io.myostream.signal.recipe.Recipe;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All about a recording but its samples.
 *
 * @param session one wearing of the armband
 * @param name the file that it came from
 * @param unit empty if unknown
 * @param mainsHz 0 if unknown
 * @param envelope whether the device had already rectified and smoothed the signal
 * @param gestures the dataset's gestures in class order, including those of the spans
 * @param spans in order, and not overlapping
 * @param targets the continuous targets beside the signal, which are not among its channels
 * @param kind what its labels mean
 * @param ring whether its channels go round the arm in order
 */
public record RecordingInfo(
    String subject,
    String session,
    String name,
    int channels,
    double sampleRateHz,
    String unit,
    double mainsHz,
    boolean envelope,
    long samples,
    List<String> gestures,
    List<Span> spans,
    Targets targets,
    RecordingKind kind,
    boolean ring) {
  /** The order in which training takes recordings, so that it does not depend on their origin. */
  public static final Comparator<RecordingInfo> ORDER =
      Comparator.comparing(RecordingInfo::subject, NaturalOrder.INSTANCE)
          .thenComparing(RecordingInfo::session, NaturalOrder.INSTANCE)
          .thenComparing(RecordingInfo::name, NaturalOrder.INSTANCE);

  public RecordingInfo {
    if (channels < 1 || samples < 1 || !(sampleRateHz > 0) || Double.isInfinite(sampleRateHz)) {
      throw new IllegalArgumentException(
          name
              + " needs channels, samples and a rate, got "
              + samples
              + " samples of "
              + Recipe.describe(channels, sampleRateHz));
    }
    // JSON from before these components existed leaves them out.
    targets = requireNonNullElse(targets, Targets.NONE);
    kind = requireNonNullElse(kind, RecordingKind.HELD);
    spans = List.copyOf(spans);
    gestures =
        Stream.concat(gestures.stream(), spans.stream().map(Span::gesture)).distinct().toList();
    requireInOrder(spans, name, samples);
    requireInOrder(targets.spans(), name, samples);
  }

  /** A recording of held gestures, with no targets and no known layout. */
  public RecordingInfo(
      String subject,
      String session,
      String name,
      int channels,
      double sampleRateHz,
      String unit,
      double mainsHz,
      boolean envelope,
      long samples,
      List<String> gestures,
      List<Span> spans) {
    this(
        subject,
        session,
        name,
        channels,
        sampleRateHz,
        unit,
        mainsHz,
        envelope,
        samples,
        gestures,
        spans,
        Targets.NONE,
        RecordingKind.HELD,
        false);
  }

  private static void requireInOrder(List<Span> spans, String name, long samples) {
    long free = 0;
    for (Span span : spans) {
      if (span.start() < free || span.end() > samples) {
        throw new IllegalArgumentException(
            "in "
                + name
                + ", the span from sample "
                + span.start()
                + " overlaps another or passes the end at "
                + samples);
      }
      free = span.end();
    }
  }

  public double seconds() {
    return samples / sampleRateHz;
  }

  /** The span that holds every sample from {@code start} up to {@code end}, if one does. */
  public Optional<Span> spanHolding(long start, long end) {
    return spans.stream().filter(span -> span.start() <= start && end <= span.end()).findFirst();
  }

  /** The same recording as another subject's. */
  public RecordingInfo withSubject(String other) {
    return new RecordingInfo(
        other,
        session,
        name,
        channels,
        sampleRateHz,
        unit,
        mainsHz,
        envelope,
        samples,
        gestures,
        spans,
        targets,
        kind,
        ring);
  }

  /** The same recording with other spans. */
  public RecordingInfo withSpans(List<Span> others) {
    return new RecordingInfo(
        subject,
        session,
        name,
        channels,
        sampleRateHz,
        unit,
        mainsHz,
        envelope,
        samples,
        gestures,
        others,
        targets,
        kind,
        ring);
  }

  /** The same recording with other targets. */
  public RecordingInfo withTargets(Targets others) {
    return new RecordingInfo(
        subject,
        session,
        name,
        channels,
        sampleRateHz,
        unit,
        mainsHz,
        envelope,
        samples,
        gestures,
        spans,
        others,
        kind,
        ring);
  }

  /** The same recording, with labels that mean something else. */
  public RecordingInfo withKind(RecordingKind other) {
    return new RecordingInfo(
        subject,
        session,
        name,
        channels,
        sampleRateHz,
        unit,
        mainsHz,
        envelope,
        samples,
        gestures,
        spans,
        targets,
        other,
        ring);
  }

  /** The same recording, from a ring of electrodes or not. */
  public RecordingInfo withRing(boolean other) {
    return new RecordingInfo(
        subject,
        session,
        name,
        channels,
        sampleRateHz,
        unit,
        mainsHz,
        envelope,
        samples,
        gestures,
        spans,
        targets,
        kind,
        other);
  }
}
