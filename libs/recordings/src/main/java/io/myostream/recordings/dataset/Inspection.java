package io.myostream.recordings.dataset;

import static java.util.stream.Collectors.groupingBy;

import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.Span;
import io.myostream.recordings.format.Reading;
import io.myostream.signal.Sha256;
import io.myostream.signal.problem.InputWarning;
import io.myostream.signal.quality.Survey;
import io.myostream.signal.recipe.Recipe;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What some files hold, how they were read, and what looks wrong.
 *
 * @param format the first file's, as are the channels, rate, unit and ignored columns
 * @param samples in all files together
 * @param channelMeans in the files' own unit, over all files with the first one's channels
 */
public record Inspection(
    String format,
    int files,
    List<String> subjects,
    int channels,
    List<String> channelNames,
    double sampleRateHz,
    String rateSource,
    String unit,
    long samples,
    double seconds,
    List<Double> channelMeans,
    List<LabelCount> labels,
    List<String> ignoredColumns,
    List<String> warnings) {

  /** How much there is of one gesture. */
  public record LabelCount(String gesture, int repetitions, long testRepetitions, long samples) {}

  private record Examined(
      RecordingInfo info,
      Reading reading,
      List<Double> means,
      List<InputWarning> faults,
      String sha256) {}

  /** Reads each file twice, and keeps none in memory. {@code done} hears the share that is read. */
  public static Inspection of(FileDataset dataset, List<String> subjects, DoubleConsumer done) {
    return of(dataset, subjects, done, InputWarning::message);
  }

  /** The same, with the warnings in a front end's own wording. */
  public static Inspection of(
      FileDataset dataset,
      List<String> subjects,
      DoubleConsumer done,
      Function<InputWarning, String> wording) {
    List<RecordingFile> files =
        subjects.stream().flatMap(subject -> dataset.sources(subject).stream()).toList();
    List<Examined> all = new ArrayList<>();
    for (RecordingFile file : files) {
      all.add(examine(file));
      done.accept((double) all.size() / files.size());
    }
    RecordingInfo first = all.get(0).info();
    Reading reading = all.get(0).reading();
    List<Examined> alike =
        all.stream().filter(one -> one.info().channels() == first.channels()).toList();
    double samples = (double) alike.stream().mapToLong(one -> one.info().samples()).sum();
    return new Inspection(
        reading.format(),
        all.size(),
        subjects,
        first.channels(),
        reading.channelNames(),
        first.sampleRateHz(),
        reading.rateSource(),
        first.unit(),
        all.stream().mapToLong(one -> one.info().samples()).sum(),
        all.stream().mapToDouble(one -> one.info().seconds()).sum(),
        IntStream.range(0, first.channels())
            .mapToObj(
                c ->
                    alike.stream()
                        .mapToDouble(
                            one -> one.means().get(c) * ((double) one.info().samples() / samples))
                        .sum())
            .toList(),
        labels(all),
        reading.ignored(),
        Stream.concat(
                dataset.unusedOptions().stream().map(wording), warnings(all, wording).stream())
            .toList());
  }

  private static Examined examine(RecordingFile file) {
    MessageDigest digest = Sha256.start();
    RecordingFile.Outcome outcome = file.read(block -> digest.update(block.toBytes()));
    RecordingInfo info = outcome.info();
    Survey survey = new Survey(info.channels(), info.sampleRateHz(), info.samples());
    file.stream(survey);
    return new Examined(
        info,
        outcome.reading(),
        IntStream.range(0, info.channels()).mapToObj(survey::mean).toList(),
        survey.codedFaults(info.envelope()),
        Sha256.finish(digest));
  }

  private static List<LabelCount> labels(List<Examined> all) {
    Map<String, List<Span>> spans =
        all.stream().flatMap(one -> one.info().spans().stream()).collect(groupingBy(Span::gesture));
    return all.stream()
        .flatMap(one -> one.info().gestures().stream())
        .distinct()
        .filter(spans::containsKey)
        .map(
            gesture -> {
              List<Span> own = spans.getOrDefault(gesture, List.of());
              return new LabelCount(
                  gesture,
                  own.size(),
                  own.stream().filter(Span::test).count(),
                  own.stream().mapToLong(span -> span.end() - span.start()).sum());
            })
        .toList();
  }

  private static List<String> warnings(List<Examined> all, Function<InputWarning, String> wording) {
    RecordingInfo first = all.get(0).info();
    Warnings warnings = new Warnings(all.size() > 1, all.size());
    Map<String, List<RecordingInfo>> earlier = new HashMap<>();
    for (Examined one : all) {
      RecordingInfo info = one.info();
      List<RecordingInfo> copies = earlier.computeIfAbsent(one.sha256(), key -> new ArrayList<>());
      copies.stream()
          .filter(
              copy ->
                  (isOn(copy, true) && isOn(info, false))
                      || (isOn(copy, false) && isOn(info, true)))
          .findFirst()
          .ifPresentOrElse(
              copy ->
                  warnings.add(
                      info.name(),
                      "it is a copy of "
                          + copy.name()
                          + " on the other side of the train and test split, which flatters every"
                          + " score; remove one"),
              () ->
                  copies.stream()
                      .findFirst()
                      .ifPresent(
                          copy -> warnings.add(info.name(), "it is a copy of " + copy.name())));
      copies.add(info);
      if (info.channels() != first.channels()
          || !Recipe.sameRate(first.sampleRateHz(), info.sampleRateHz())) {
        warnings.add(
            info.name(),
            "it has "
                + Recipe.describe(info.channels(), info.sampleRateHz())
                + ", unlike "
                + first.name());
      }
    }
    all.forEach(
        one ->
            Stream.concat(one.reading().codedWarnings().stream(), one.faults().stream())
                .forEach(warning -> warnings.add(one.info().name(), wording.apply(warning))));
    return warnings.list();
  }

  private static boolean isOn(RecordingInfo info, boolean testSide) {
    return info.spans().stream().anyMatch(span -> span.test() == testSide);
  }
}
