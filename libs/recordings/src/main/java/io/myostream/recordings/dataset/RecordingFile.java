package io.myostream.recordings.dataset;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.Span;
import io.myostream.recordings.Targets;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.reader.Readers;
import io.myostream.recordings.table.LabelTable;
import io.myostream.signal.Signal;
import io.myostream.signal.problem.InputWarning;
import io.myostream.signal.problem.InvalidInputException;
import io.myostream.signal.problem.Remedy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One file of a dataset. It joins what the file says to what its name and the manifest say. */
public final class RecordingFile implements RecordingSource {
  /** A recording, and how its file was understood. */
  public record Outcome(RecordingInfo info, Reading reading) {}

  /**
   * What the files of one dataset share.
   *
   * @param root the dataset's folder; null for a lone file
   * @param shown what messages call that folder: the archive, if it was unpacked from one
   */
  record Home(@Nullable Path root, Path shown, Siblings siblings) {
    /** The same failure, naming the archive in place of its temporary folder. */
    IllegalArgumentException reworded(IllegalArgumentException failure) {
      return root == null || root.equals(shown)
          ? failure
          : new IllegalArgumentException(
              String.valueOf(failure.getMessage()).replace(root.toString(), shown.toString()),
              failure);
    }
  }

  /** The labels and repetition numbers that a file turned out to have. */
  record Seen(Set<String> labels, Set<Integer> repetitions) {}

  private final Path path;
  private final String name;
  private final Map<String, String> parts;
  private final Manifest manifest;
  private final Home home;
  private volatile List<InputWarning> warnings = List.of();
  private volatile @Nullable Seen seen;

  RecordingFile(Path path, String name, Map<String, String> parts, Manifest manifest, Home home) {
    this.path = path;
    this.name = name;
    this.parts = parts;
    this.manifest = manifest;
    this.home = home;
  }

  String name() {
    return name;
  }

  /** Those of its latest reading. */
  List<InputWarning> warnings() {
    return warnings;
  }

  /** Null until it has been read. */
  @Nullable Seen seen() {
    return seen;
  }

  Manifest manifest() {
    return manifest;
  }

  /** The same for each subject's file of one kind. */
  String nameWithoutSubject() {
    return name.replaceFirst(Pattern.quote(subject()), "");
  }

  /** Reads it without regard to the dataset's other files. */
  Reading readAlone(SampleCollector samples) {
    return Readers.read(path, manifest, samples);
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
    try {
      return readWhole(blocks, targetBlocks);
    } catch (IllegalArgumentException e) {
      throw home.reworded(e);
    }
  }

  private Outcome readWhole(Consumer<Signal> blocks, Consumer<Signal> targetBlocks) {
    SignalDoubts doubts = new SignalDoubts();
    SampleCollector samples = new SampleCollector(doubts.andThen(blocks));
    Reading reading = readAlone(samples);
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
    } else {
      reading.checkRate();
    }
    home.siblings().shareRate(reading);
    doubts.report(manifest, reading);
    List<LabelRun> runs = runs(samples, reading);
    List<Span> spans = spans(FileLabels.withoutStrays(runs, manifest, reading));
    Targets targets =
        new FileTargets(
                path,
                parts.get("repetition"),
                repetition -> manifest.test().holds(subject(), session(), repetition))
            .finish(samples, spans, reading, targetBlocks);
    warnings = reading.codedWarnings();
    seen =
        new Seen(
            runs.stream().map(LabelRun::label).collect(toSet()),
            Stream.concat(spans.stream(), targets.spans().stream())
                .map(Span::repetition)
                .collect(toSet()));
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

  /** The labels of a side file, else of the file's name, else those within the file. */
  private List<LabelRun> runs(SampleCollector samples, Reading reading) {
    String side = manifest.labelFile();
    String named = parts.get("gesture");
    if (side != null) {
      if (manifest.labelColumn() != null) {
        reading.warn("the labels come from the label file, and not from the stated label column");
      }
      Path file = LabelFile.of(side, path, parts, home.root());
      try {
        return FileLabels.unified(LabelTable.read(file, reading, samples.count()));
      } catch (BadFile e) {
        throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
      } catch (IOException e) {
        throw new UncheckedIOException("cannot read " + file, e);
      }
    }
    if (named != null && (manifest.labelColumn() == null || samples.labels().isEmpty())) {
      return List.of(
          new LabelRun(0, samples.count(), Manifest.code(named), LabelRun.UNNUMBERED, false));
    }
    List<LabelRun> runs = FileLabels.unified(samples.labels());
    return reading.exercise() > 0 && home.siblings().reusesLabels(reading.exercise())
        ? FileLabels.ofExercise(runs, manifest, reading)
        : runs;
  }

  private List<Span> spans(List<LabelRun> runs) {
    Map<String, Integer> turns = new HashMap<>();
    List<Span> spans = new ArrayList<>();
    for (LabelRun run : runs) {
      manifest
          .gesture(run.label())
          .ifPresent(
              gesture -> {
                int turn = turns.merge(gesture, 1, Integer::sum);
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
