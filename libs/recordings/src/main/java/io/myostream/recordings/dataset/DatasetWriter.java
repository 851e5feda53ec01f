package io.myostream.recordings.dataset;

import static java.util.stream.Collectors.joining;

import io.myostream.recordings.Recording;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingKind;
import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.Span;
import io.myostream.recordings.format.TargetColumns;
import io.myostream.recordings.table.Csv;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes recordings of one kind as a dataset folder that reads back to the same samples, labels and
 * targets.
 */
public final class DatasetWriter {
  private DatasetWriter() {}

  /**
   * Writes a CSV file per recording, and then the manifest, so that a folder with one is whole.
   *
   * @param recordings in order, each with the source of its samples
   */
  public static void write(
      Path folder, Map<RecordingInfo, RecordingSource> recordings, DoubleConsumer done)
      throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> entries = Files.list(folder)) {
        if (entries.findAny().isPresent()) {
          throw new IllegalArgumentException(folder + " is not empty; name a new folder");
        }
      }
    }
    List<String> gestures =
        recordings.keySet().stream().flatMap(info -> info.gestures().stream()).distinct().toList();
    double total = (double) recordings.keySet().stream().mapToLong(RecordingInfo::samples).sum();
    AtomicLong written = new AtomicLong();
    int number = 0;
    for (Map.Entry<RecordingInfo, RecordingSource> recording : recordings.entrySet()) {
      RecordingInfo info = recording.getKey();
      Path session =
          Files.createDirectories(
              folder.resolve(FileNames.of(info.subject())).resolve(FileNames.of(info.session())));
      String stem = info.name().replaceFirst("(?s).*/", "").replaceFirst("\\.[^.]*$", "");
      try (Writer out =
          Files.newBufferedWriter(session.resolve(++number + "-" + FileNames.of(stem) + ".csv"))) {
        out.write(
            IntStream.rangeClosed(1, info.channels())
                    .mapToObj(c -> "channel " + c + ",")
                    .collect(joining())
                + info.targets().names().stream()
                    .map(name -> Csv.text(TargetColumns.PREFIX + name) + ",")
                    .collect(joining())
                + "label,repetition,split\n");
        Recording whole = info.targets().isEmpty() ? null : recording.getValue().load();
        Rows rows =
            new Rows(out, info, whole == null ? null : whole.targets().orElseThrow(), gestures);
        (whole == null ? recording.getValue() : whole)
            .stream(
                block -> {
                  rows.write(block);
                  done.accept((double) written.addAndGet(block.length()) / total);
                });
      }
    }
    RecordingInfo first = recordings.keySet().iterator().next();
    Map<String, Object> keys = manifest(first, gestures);
    List<String> targets = first.targets().names();
    if (!targets.isEmpty()
        && recordings.keySet().stream().allMatch(info -> info.targets().names().equals(targets))) {
      keys.put("targets", targets.stream().map(name -> TargetColumns.PREFIX + name).toList());
    }
    Manifests.write(folder.resolve(Manifests.FILE_NAME), keys);
  }

  private static Map<String, Object> manifest(RecordingInfo info, List<String> gestures) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("version", 1);
    keys.put("files", "{subject}/{session}/*.csv");
    keys.put("sampleRateHz", info.sampleRateHz());
    if (info.mainsHz() > 0) {
      keys.put("mainsHz", info.mainsHz());
    }
    keys.put("signal", info.envelope() ? "envelope" : "raw");
    if (info.ring()) {
      keys.put("layout", "ring");
    }
    if (info.kind() != RecordingKind.HELD) {
      keys.put("kind", info.kind().word());
    }
    keys.put("unit", info.unit());
    keys.put("delimiter", "comma");
    keys.put("decimal", ".");
    // The files hold numbers for labels, so that no name has to survive as a CSV cell.
    Map<Integer, String> names = new TreeMap<>();
    gestures.forEach(gesture -> names.put(names.size(), gesture));
    keys.put("gestures", names);
    return keys;
  }

  /** The rows of one file. */
  private static final class Rows {
    private final Writer out;
    private final Deque<Span> spans;
    private final List<String> gestures;
    private final @Nullable Signal targets;
    private final boolean labelled;
    private long position;

    Rows(Writer out, RecordingInfo info, @Nullable Signal targets, List<String> gestures) {
      this.out = out;
      labelled = !info.spans().isEmpty();
      this.spans = new ArrayDeque<>(labelled ? info.spans() : info.targets().spans());
      this.targets = targets;
      this.gestures = gestures;
    }

    void write(Signal block) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < block.length(); i++, position++) {
        for (int c = 0; c < block.channels(); c++) {
          text.append(Csv.number(block.channel(c)[i])).append(',');
        }
        for (int t = 0; targets != null && t < targets.channels(); t++) {
          float value = targets.channel(t)[(int) position];
          text.append(Float.isNaN(value) ? "" : Csv.number(value)).append(',');
        }
        if (!spans.isEmpty() && spans.getFirst().end() <= position) {
          spans.removeFirst();
        }
        Span span = spans.peekFirst();
        text.append(
            span == null || span.start() > position
                ? ",,\n"
                : (labelled ? String.valueOf(gestures.indexOf(span.gesture())) : "")
                    + ","
                    + span.repetition()
                    + (span.test() ? ",test\n" : ",train\n"));
      }
      try {
        out.append(text);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
