package io.myostream.training.archive;

import static java.util.stream.Collectors.groupingBy;

import io.myostream.classifier.Decision;
import io.myostream.recordings.NaturalOrder;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.Comparator;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Sums up the archive by subject. */
@Path("/api/v1/subjects")
public final class SubjectsResource {
  /**
   * What the archive holds of one person.
   *
   * @param gestures those that are held
   * @param backgroundSeconds of everyday activity
   */
  public record Subject(
      String subject,
      int recordings,
      double seconds,
      int channels,
      double sampleRateHz,
      List<String> gestures,
      List<String> briefGestures,
      List<String> targets,
      double backgroundSeconds) {
    static Subject of(List<RecordingInfo> own) {
      RecordingInfo first = own.get(0);
      return new Subject(
          first.subject(),
          own.size(),
          own.stream().mapToDouble(RecordingInfo::seconds).sum(),
          first.channels(),
          first.sampleRateHz(),
          gestures(own, RecordingKind.HELD),
          gestures(own, RecordingKind.BRIEF).stream()
              .filter(name -> !Decision.isRest(name))
              .toList(),
          own.stream().flatMap(info -> info.targets().names().stream()).distinct().toList(),
          own.stream().mapToDouble(Subject::backgroundSeconds).sum());
    }

    private static List<String> gestures(List<RecordingInfo> own, RecordingKind kind) {
      return own.stream()
          .filter(info -> info.kind() == kind)
          .flatMap(info -> info.spans().stream())
          .filter(span -> !span.isBackground())
          .map(Span::gesture)
          .distinct()
          .sorted()
          .toList();
    }

    private static double backgroundSeconds(RecordingInfo info) {
      long labelled =
          info.spans().stream()
              .filter(Span::isBackground)
              .mapToLong(span -> span.end() - span.start())
              .sum();
      return info.kind() == RecordingKind.BACKGROUND
          ? info.seconds()
          : (double) labelled / info.sampleRateHz();
    }
  }

  private final Archive archive;

  SubjectsResource(Archive archive) {
    this.archive = archive;
  }

  @GET
  @Operation(summary = "List the subjects that have recordings.")
  public List<Subject> list() {
    return archive.list(null).stream()
        .map(Entries::info)
        .collect(groupingBy(RecordingInfo::subject))
        .values()
        .stream()
        .map(Subject::of)
        .sorted(Comparator.comparing(Subject::subject, NaturalOrder.INSTANCE))
        .toList();
  }
}
