package io.myostream.recordings.dataset;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.Span;
import io.myostream.recordings.Targets;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.reader.Readers;
import io.myostream.signal.Signal;
import io.myostream.signal.problem.InputWarning;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** One file of a dataset. It joins what the file says to what its name and the manifest say. */
public final class RecordingFile implements RecordingSource {
  private static final int MIN_LABEL_SAMPLES = 5;

  /** A recording, and how its file was understood. */
  public record Outcome(RecordingInfo info, Reading reading) {}

  private final Path path;
  private final String name;
  private final Map<String, String> parts;
  private final Manifest manifest;
  private volatile List<InputWarning> warnings = List.of();

  RecordingFile(Path path, String name, Map<String, String> parts, Manifest manifest) {
    this.path = path;
    this.name = name;
    this.parts = parts;
    this.manifest = manifest;
  }

  String name() {
    return name;
  }

  /** Those of its latest reading. */
  List<InputWarning> warnings() {
    return warnings;
  }

  String subject() {
    return requireNonNull(parts.get("subject"));
  }

  boolean namesTargets() {
    return !manifest.targets().isEmpty();
  }

  boolean isOfTestSubject() {
    return manifest.test().subjects().stream()
        .anyMatch(name -> Manifest.code(name).equals(Manifest.code(subject())));
  }

  String session() {
    return parts.getOrDefault("session", "1");
  }

  @Override
  public boolean isReserved() {
    return manifest
        .test()
        .holds(subject(), session(), Integer.parseInt(parts.getOrDefault("repetition", "-1")));
  }

  @Override
  public RecordingInfo stream(Consumer<Signal> blocks) {
    return read(blocks).info();
  }

  @Override
  public RecordingInfo stream(Consumer<Signal> blocks, Consumer<Signal> targetBlocks) {
    return read(blocks, targetBlocks).info();
  }

  /** Like {@link #stream}, and also says how the file was read. */
  public Outcome read(Consumer<Signal> blocks) {
    return read(blocks, targets -> {});
  }

  private Outcome read(Consumer<Signal> blocks, Consumer<Signal> targetBlocks) {
    SampleCollector samples = new SampleCollector(blocks);
    Reading reading = Readers.read(path, manifest, samples);
    Double stated = manifest.sampleRateHz();
    if (stated != null) {
      reading.overrideRate(stated);
    } else if (reading.rateHz() == 0) {
      throw new InvalidInputException(
          path
              + " does not give its sample rate"
              + reading.rateDoubt()
              + "; state the rate, which in a manifest is sampleRateHz",
          Remedy.STATE_RATE);
    }
    List<Span> spans = spans(samples);
    warnOfMistypedLabels(spans, reading);
    Targets targets =
        new FileTargets(
                path,
                parts.get("repetition"),
                repetition -> manifest.test().holds(subject(), session(), repetition))
            .finish(samples, spans, reading, targetBlocks);
    warnings = reading.codedWarnings();
    RecordingInfo info =
        new RecordingInfo(
            subject(),
            session(),
            name,
            reading.channelNames().size(),
            reading.rateHz(),
            requireNonNullElse(manifest.unit(), reading.unit()),
            requireNonNullElse(manifest.mainsHz(), 0.0),
            "envelope".equals(manifest.signal()),
            samples.count(),
            List.copyOf(manifest.gestures().values()),
            spans,
            targets,
            requireNonNullElse(manifest.kind(), RecordingKind.HELD),
            manifest.ring());
    return new Outcome(info, reading);
  }

  /** A mistyped label would otherwise become a gesture of its own without a word. */
  private static void warnOfMistypedLabels(List<Span> spans, Reading reading) {
    Map<String, Long> lengths =
        spans.stream()
            .collect(
                groupingBy(
                    Span::gesture,
                    LinkedHashMap::new,
                    Collectors.summingLong(span -> span.end() - span.start())));
    long longest = lengths.values().stream().max(Long::compare).orElse(0L);
    Map<String, String> spellings = new HashMap<>();
    lengths.forEach(
        (gesture, length) -> {
          String other = spellings.putIfAbsent(gesture.toLowerCase(Locale.ROOT), gesture);
          if (other != null) {
            reading.warn(
                "the labels '"
                    + other
                    + "' and '"
                    + gesture
                    + "' count as two gestures; if they are one, give both the same name",
                Remedy.NAME_GESTURES);
          } else if (length < MIN_LABEL_SAMPLES && longest > MIN_LABEL_SAMPLES * length) {
            reading.warn(
                "the label '"
                    + gesture
                    + "' is on very few samples; if it is a slip, mend it or list it as unlabelled",
                Remedy.MARK_UNLABELLED);
          }
        });
  }

  private List<Span> spans(SampleCollector samples) {
    String named = parts.get("gesture");
    List<LabelRun> runs =
        named == null || (manifest.labelColumn() != null && !samples.labels().isEmpty())
            ? samples.labels()
            : List.of(new LabelRun(0, samples.count(), named, LabelRun.UNNUMBERED, false));
    Map<String, Integer> seen = new HashMap<>();
    List<Span> spans = new ArrayList<>();
    for (LabelRun run : runs) {
      manifest
          .gesture(run.label())
          .ifPresent(
              gesture -> {
                int turn = seen.merge(gesture, 1, Integer::sum);
                String numbered = parts.get("repetition");
                int repetition =
                    numbered != null
                        ? Integer.parseInt(numbered)
                        : run.repetition() != LabelRun.UNNUMBERED ? run.repetition() : turn;
                spans.add(
                    new Span(
                        run.start(),
                        run.end(),
                        gesture,
                        repetition,
                        run.test() || manifest.test().holds(subject(), session(), repetition)));
              });
    }
    return spans;
  }
}
