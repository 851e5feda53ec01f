package io.myostream.learning.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.recordings.NaturalOrder;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.signal.Sha256;
import java.security.MessageDigest;
import java.util.Comparator;
import java.util.List;

/** One repetition of a gesture in its recording. Honest splits never divide one. */
public record Repetition(Recording recording, Span span) {
  /** Sessions, then repetition numbers: as near to the order in time as a dataset tells. */
  static final Comparator<Repetition> IN_TIME =
      Comparator.comparing(Repetition::subject, NaturalOrder.INSTANCE)
          .thenComparing(Repetition::session, NaturalOrder.INSTANCE)
          .thenComparingInt(repetition -> repetition.span().repetition());

  /**
   * All the repetitions of some recordings, in an order that does not depend on the one given.
   * Background is left out.
   */
  public static List<Repetition> allOf(List<Recording> recordings) {
    return recordings.stream()
        .sorted(Comparator.comparing(Recording::info, RecordingInfo.ORDER))
        .flatMap(
            recording ->
                recording.info().spans().stream()
                    .filter(span -> !span.isBackground())
                    .map(span -> new Repetition(recording, span)))
        .toList();
  }

  /** A digest of these repetitions' gestures, samples and targets. */
  public static String fingerprint(List<Repetition> repetitions) {
    MessageDigest digest = Sha256.start();
    for (Repetition repetition : repetitions) {
      Span span = repetition.span();
      digest.update((span.gesture() + "\n").getBytes(UTF_8));
      digest.update(
          repetition.recording().signal().slice((int) span.start(), (int) span.end()).toBytes());
      repetition
          .recording()
          .targets()
          .ifPresent(
              targets ->
                  digest.update(targets.slice((int) span.start(), (int) span.end()).toBytes()));
    }
    return Sha256.finish(digest);
  }

  /** Whose they are. */
  public static List<String> subjectsOf(List<Repetition> repetitions) {
    return repetitions.stream().map(Repetition::subject).distinct().toList();
  }

  public String subject() {
    return recording.info().subject();
  }

  public String session() {
    return recording.info().session();
  }

  public String gesture() {
    return span.gesture();
  }

  /** What the pieces of one repetition share, where a dataset has it in several spans. */
  String identity() {
    return subject() + "\0" + session() + "\0" + span.repetition() + "\0" + gesture();
  }
}
