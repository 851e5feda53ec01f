package io.myostream.cli.offline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.fit.FitStatus;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.evaluation.AdaptRun;
import io.myostream.learning.evaluation.Evaluation;
import io.myostream.learning.evaluation.SubjectResult;
import io.myostream.recordings.Span;
import io.myostream.recordings.dataset.FileNames;
import io.myostream.recordings.table.Csv;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code evaluate --adapt} adds to the results. Without that option, it adds nothing. */
final class AdaptOutput {
  private AdaptOutput() {}

  /** The keys for some subjects together. */
  static ObjectNode json(List<SubjectResult> subjects) {
    if (sessions(subjects).findAny().isEmpty()) {
      return Output.object();
    }
    return Output.object()
        .put("fixedAccuracy", share(subjects, AdaptOutput::isFixedRight))
        .put("searchingFraction", share(subjects, AdaptOutput::isSearching))
        .put("medianSettlingSeconds", medianSettlingSeconds(subjects));
  }

  /** The keys for one subject, with each session's last fit. */
  static ObjectNode json(SubjectResult subject) {
    ObjectNode keys = json(List.of(subject));
    for (AdaptRun.Session session : subject.sessions()) {
      OptionalDouble settling = session.settlingSeconds();
      keys.withArrayProperty("sessions")
          .addObject()
          .put("session", session.stream().info().session())
          .put("fit", session.lastFit().state().name())
          .put("turnDegrees", session.lastFit().degrees())
          .put("mirrored", session.lastFit().mirrored())
          .put("settlingSeconds", settling.isPresent() ? (Double) settling.getAsDouble() : null);
    }
    return keys;
  }

  static void print(List<SubjectResult> subjects, Output output) {
    long all = sessions(subjects).count();
    if (all == 0) {
      return;
    }
    output.line(
        "Without self-fitting: " + Text.percent(share(subjects, AdaptOutput::isFixedRight)));
    Double seconds = medianSettlingSeconds(subjects);
    output.line(
        "The fit settled in "
            + sessions(subjects).filter(one -> one.settlingSeconds().isPresent()).count()
            + " of "
            + Text.count(all, "session")
            + (seconds == null
                ? ""
                : ", after a median of " + Text.fixed(seconds, 1) + " s of movement")
            + ". It was searching, and so at rest, in "
            + Text.percent(share(subjects, AdaptOutput::isSearching))
            + " of the windows.");
  }

  /** Warns where the results would not be what the user expects of the option. */
  static void warn(Evaluation evaluation, Output output) {
    if (sessions(evaluation.subjects())
        .anyMatch(one -> one.lastFit().state() == FitStatus.State.UNSUPPORTED)) {
      output.note(
          "Warning: "
              + evaluation.card().model()
              + " cannot fit itself, since none of its features is on every channel");
    } else if (sessions(evaluation.subjects()).anyMatch(one -> !one.stream().info().ring())) {
      output.note("Only gain and class means were fitted. For a band round the arm, add --ring.");
    }
  }

  /** Writes each session's joined signal, and what came of each of its windows, as CSV. */
  static void save(SubjectResult subject, Path folder) throws IOException {
    for (AdaptRun.Session session : subject.sessions()) {
      String name =
          FileNames.of(subject.subject()) + "-" + FileNames.of(session.stream().info().session());
      writeSignal(session, folder.resolve(name + ".csv"));
      writeSteps(
          session, folder.resolve(name + "-" + subject.model().card().model() + ".decisions.csv"));
    }
  }

  private static void writeSignal(AdaptRun.Session session, Path file) throws IOException {
    Signal signal = session.stream().signal();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time");
      for (int c = 1; c <= signal.channels(); c++) {
        out.write(",ch" + c);
      }
      for (int t = 0; t < signal.length(); t++) {
        out.write("\n" + t / session.stream().info().sampleRateHz());
        for (int c = 0; c < signal.channels(); c++) {
          out.write("," + signal.channel(c)[t]);
        }
      }
      out.write("\n");
    }
  }

  private static void writeSteps(AdaptRun.Session session, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("endSample,label,top,state,gesture,fit,degrees,mirrored\n");
      for (AdaptRun.Step step : session.steps()) {
        Span span = step.span();
        out.write(
            String.join(
                    ",",
                    String.valueOf(step.endSample()),
                    span == null ? "" : Csv.text(span.gesture()),
                    Csv.text(step.topGesture()),
                    step.decision().state().name(),
                    Csv.text(step.decision().gesture()),
                    step.fit().state().name(),
                    String.valueOf(step.fit().degrees()),
                    String.valueOf(step.fit().mirrored()))
                + "\n");
      }
    }
  }

  private static Stream<AdaptRun.Session> sessions(List<SubjectResult> subjects) {
    return subjects.stream().flatMap(subject -> subject.sessions().stream());
  }

  /** A share of the labelled windows, averaged over the subjects. */
  private static double share(List<SubjectResult> subjects, Predicate<AdaptRun.Step> counts) {
    return subjects.stream()
        .mapToDouble(
            subject ->
                subject.sessions().stream()
                    .flatMap(session -> session.steps().stream())
                    .filter(step -> step.span() != null)
                    .mapToInt(step -> counts.test(step) ? 1 : 0)
                    .average()
                    .orElse(0))
        .average()
        .orElse(0);
  }

  private static boolean isFixedRight(AdaptRun.Step step) {
    Span span = step.span();
    return span != null && span.gesture().equals(step.fixedGesture());
  }

  private static boolean isSearching(AdaptRun.Step step) {
    return step.fit().state() == FitStatus.State.SEARCHING;
  }

  /** Over the sessions that settled; null if none did. */
  private static @Nullable Double medianSettlingSeconds(List<SubjectResult> subjects) {
    double[] sorted =
        sessions(subjects)
            .flatMapToDouble(one -> one.settlingSeconds().stream())
            .sorted()
            .toArray();
    return sorted.length == 0
        ? null
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
