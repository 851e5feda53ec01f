package io.myostream.training.archive;

import io.myostream.classifier.Decision;
import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.Span;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.recordings.reader.Readers;
import io.myostream.schemas.Identifiers;
import io.myostream.signal.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** What a user says about one uploaded file. */
public final class RecordingUpload {
  record Read(Recording recording, List<String> warnings) {}

  @RestQuery @Nullable String subject;

  /** The file's name. Its extension helps to tell the format. */
  @RestQuery @Nullable String name;

  @RestQuery @Nullable String rate;
  @RestQuery @Nullable String labelColumn;

  /** The columns with signal, separated by commas: names, numbers from 1, or ranges. */
  @RestQuery @Nullable String columns;

  /** The label that marks rest. */
  @RestQuery @Nullable String restLabel;

  /** For a file without labels, the gesture that all of it shows. */
  @RestQuery @Nullable String gesture;

  /** The columns or the variable with continuous targets, separated by commas. */
  @RestQuery @Nullable String targets;

  /** What its labels mean: held, brief or background. */
  @RestQuery @Nullable String kind;

  /** Whether its channels go round the arm in order. */
  @RestQuery boolean ring;

  /** Reads the file. Each one counts as a session of its own. */
  Read read(byte[] bytes) throws IOException {
    String wearer = Identifiers.require(subject, "subject");
    String shown = Identifiers.require(name, "name");
    String extension =
        Readers.extensions().stream()
            .filter(shown.toLowerCase(Locale.ROOT)::endsWith)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "a single file must end in one of "
                            + String.join(", ", Readers.extensions())
                            + "; upload "
                            + shown
                            + " in a zip, with the files that belong to it"));
    // The user's name never becomes a path.
    Path file = Files.createTempFile("upload", extension);
    try {
      FileDataset dataset = FileDataset.open(Files.write(file, bytes), options());
      Recording found = dataset.load(dataset.subjects().get(0)).get(0);
      RecordingInfo info = found.info();
      List<Span> spans =
          gesture == null
              ? info.spans()
              : List.of(
                  new Span(0, info.samples(), Identifiers.require(gesture, "gesture"), 1, false));
      if (spans.isEmpty() && info.targets().isEmpty() && info.kind() != RecordingKind.BACKGROUND) {
        throw new IllegalArgumentException(
            shown + " has no labels; name its label column, or the gesture that it shows");
      }
      return new Read(
          new Recording(
              new RecordingInfo(
                  wearer,
                  shown,
                  shown,
                  info.channels(),
                  info.sampleRateHz(),
                  info.unit(),
                  info.mainsHz(),
                  info.envelope(),
                  info.samples(),
                  gesture == null ? info.gestures() : List.of(),
                  spans,
                  info.targets(),
                  info.kind(),
                  ring || info.ring()),
              found.signal(),
              found.targets().orElse(null)),
          dataset.warnings());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          String.valueOf(e.getMessage())
              .replace(file.toString(), shown)
              .replace(String.valueOf(file.getFileName()), shown),
          e);
    } finally {
      Files.delete(file);
    }
  }

  Map<String, Object> options() {
    Map<String, Object> options = new HashMap<>();
    Optional.ofNullable(rate)
        .ifPresent(value -> options.put("sampleRateHz", Numbers.parse(value, "the rate")));
    Optional.ofNullable(columns)
        .ifPresent(value -> options.put("columns", List.of(value.split(" *, *", -1))));
    Optional.ofNullable(labelColumn).ifPresent(value -> options.put("labelColumn", value));
    Optional.ofNullable(restLabel)
        .ifPresent(value -> options.put("gestures", Map.of(value, Decision.REST)));
    Optional.ofNullable(targets)
        .ifPresent(value -> options.put("targets", List.of(value.split(",", -1))));
    Optional.ofNullable(kind).ifPresent(value -> options.put("kind", value));
    return options;
  }
}
