package io.myostream.training.label;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Label;
import io.myostream.schemas.LabelResult;
import io.myostream.signal.Sha256;
import jakarta.inject.Singleton;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The labels and what became of them. A label's id is its key, whatever its own field says. */
@Singleton
public final class Labels {
  /** A label is one repetition, and its samples are held in memory. */
  private static final long MAX_SAMPLES = 1 << 20;

  private static final int ID_DIGITS = 16;

  private final Table<Label> labels;
  private final Table<LabelResult> results;

  public Labels(Table<Label> labels, Table<LabelResult> results) {
    this.labels = labels;
    this.results = results;
  }

  /** The id of a label that names none. Labelling the same samples again replaces the label. */
  public static String idFor(String deviceId, String sessionId, long start, long end) {
    return Sha256.of((deviceId + "\n" + sessionId + "\n" + start + "\n" + end).getBytes(UTF_8))
        .substring(0, ID_DIGITS);
  }

  /** Returns the label, or refuses it. */
  public static Label check(Label label) {
    Identifiers.require(label.getLabelId(), "labelId");
    Identifiers.require(label.getSubject(), "subject");
    Identifiers.require(label.getDeviceId(), "deviceId");
    Identifiers.require(label.getSessionId(), "sessionId");
    Meaning.parse(Identifiers.require(label.getGesture(), "gesture"));
    if (label.getStartSample() < 0
        || label.getEndSample() <= label.getStartSample()
        || label.getEndSample() - label.getStartSample() > MAX_SAMPLES) {
      throw new IllegalArgumentException(
          "a label must cover 1 to "
              + MAX_SAMPLES
              + " samples, got startSample "
              + label.getStartSample()
              + " and endSample "
              + label.getEndSample());
    }
    return label;
  }

  /** Stores a label under its id. */
  public void put(Label label) {
    labels.put(label.getLabelId(), label);
  }

  /** Withdraws a label. Its samples then leave the archive. */
  public void remove(String id) {
    labels.put(id, null);
  }

  /** Every label by its id, as last seen. */
  public Map<String, Label> all() {
    return labels.view();
  }

  /** Every result by its label's id, as last seen. A result may be that of an earlier label. */
  Map<String, LabelResult> results() {
    return results.view();
  }

  /** What became of a label; empty while it waits. */
  public Optional<LabelResult> resultOf(String id, Label label) {
    return results.get(id).filter(result -> result.getLabel().equals(label));
  }

  void putResult(String id, @Nullable LabelResult result) {
    results.put(id, result);
  }

  /** Catches up on the results first, so that every result in view has its label in view too. */
  public Labels catchUp() {
    results.catchUp();
    labels.catchUp();
    return this;
  }

  /** The labels whose record or result a later release wrote. They are left as they are. */
  public Set<String> unreadableIds() {
    Set<String> ids = new HashSet<>(labels.unreadableKeys());
    ids.addAll(results.unreadableKeys());
    return ids;
  }

  long version() {
    return labels.version() + results.version();
  }

  /** The archived samples of some labels. Refuses a label that has none. */
  public List<String> recordingIds(List<String> labelIds, String subject) {
    catchUp();
    return labelIds.stream()
        .distinct()
        .map(
            id ->
                labels
                    .get(id)
                    .filter(label -> label.getSubject().equals(subject))
                    .flatMap(label -> resultOf(id, label))
                    .map(LabelResult::getRecordingId)
                    .filter(recording -> !recording.isEmpty())
                    .orElseThrow(
                        () ->
                            new IllegalArgumentException(
                                subject + " has no archived label '" + id + "'")))
        .toList();
  }

  /** Erases a subject's labels, and returns how many there were. */
  public int erase(String subject) {
    int count = labels.removeIf(label -> label.getSubject().equals(subject));
    results.removeIf(result -> result.getLabel().getSubject().equals(subject));
    return count;
  }
}
