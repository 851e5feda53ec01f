package io.myostream.recordings.binary;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.LabelRun;
import io.myostream.recordings.format.ReadOption;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleClock;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.table.ColumnNames;
import io.myostream.signal.problem.Remedy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lab Streaming Layer's XDF files: one stream is the signal, and a marker stream its labels. */
public final class XdfFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "xdf",
          "Lab Streaming Layer's XDF, with markers as labels",
          List.of(".xdf", ".xdfz"),
          FileFormat.startingWith("XDF:"),
          XdfFormat::read);

  private static final int MAX_STREAMS = 256;
  private static final int MAX_MARKERS = 200_000;
  private static final int MAX_MARKER_LENGTH = 200;

  /** A marker that comes again this soon reports a state, and starts no new repetition. */
  private static final double REPEAT_SECONDS = 0.25;

  private static final Pattern END =
      Pattern.compile("(?i)(.*[_ :/-])?(end|stop|offset)|(end|stop)[_ :/-].*");
  private static final Pattern START =
      Pattern.compile("(?i)[_ :/-](start|begin|onset)$|^(start|begin)[_ :/-]");

  private record Marker(double time, String label) {}

  private final Path file;
  private final Map<Integer, XdfStream> streams = new LinkedHashMap<>();
  private final Set<XdfStream> filled = new LinkedHashSet<>();
  private final Reading reading = new Reading("XDF");
  private String label = "";
  private double lastMarked = Double.NEGATIVE_INFINITY;

  private XdfFormat(Path file) {
    this.file = file;
  }

  private static Reading read(Path file, Manifest manifest, SampleCollector samples)
      throws IOException {
    XdfFormat xdf = new XdfFormat(file);
    xdf.listStreams();
    XdfStream signal = xdf.signal(manifest.variable());
    XdfStream markers = xdf.markers(signal, manifest.labelColumn());
    for (XdfStream stream : xdf.streams.values()) {
      if (!stream.equals(signal)) {
        xdf.reading.ignore(stream.name, stream.equals(markers) ? "labels" : "another stream");
      }
    }
    xdf.readSignal(
        signal,
        markers == null ? new ArrayDeque<>() : xdf.readMarkers(markers),
        markers == null ? manifest : manifest.withoutLabelColumns(),
        samples);
    return xdf.reading;
  }

  private void listStreams() throws IOException {
    boolean whole =
        XdfChunks.walk(
            file,
            (tag, id, content) -> {
              XdfStream stream = streams.get(id);
              if (tag == XdfChunks.STREAM_HEADER && streams.size() < MAX_STREAMS) {
                streams.put(id, new XdfStream(content));
              } else if (stream == null) {
                throw new BadFile(
                    "it has over "
                        + MAX_STREAMS
                        + " streams, or one with no header; copy it again from its source");
              } else if (tag == XdfChunks.CLOCK_OFFSET) {
                stream.addOffset(content);
              } else if (XdfChunks.count(content) > 0) {
                filled.add(stream);
              }
            });
    if (!whole) {
      reading.warn("it is cut short, and is read up to its last whole chunk");
    }
  }

  private XdfStream signal(@Nullable String wanted) {
    List<XdfStream> numeric =
        filled.stream().filter(stream -> stream.channels > 0 && !stream.holdsMarkers()).toList();
    List<XdfStream> found =
        numeric.stream()
            .filter(
                stream ->
                    wanted == null
                        ? numeric.size() == 1
                            || ColumnNames.saysEmg(stream.type + " " + stream.name)
                        : isCalled(stream, wanted))
            .toList();
    if (found.size() > 1 && wanted == null) {
      found = found.stream().filter(stream -> stream.type.equalsIgnoreCase("EMG")).toList();
    }
    if (numeric.isEmpty()) {
      throw new BadFile("none of its streams holds samples of signal");
    }
    if (found.size() != 1) {
      throw new BadFile(
          "its streams of signal are "
              + SignalChoice.listed(numeric.stream().map(this::title).toList())
              + "; say which is the EMG",
          Remedy.CHOOSE_VARIABLE);
    }
    XdfStream signal = found.get(0);
    if (wanted == null
        && !ColumnNames.saysEmg(signal.type + " " + signal.name)
        && !signal.type.isEmpty()) {
      reading.warn(
          "its only stream of signal is of the type " + signal.type + ", and is read as EMG");
    }
    reading.applied(ReadOption.VARIABLE);
    reading.setFormat("XDF stream " + signal.name);
    return signal;
  }

  /** Two devices of one make have one name, so a stream's place in the file tells them apart. */
  private String title(XdfStream stream) {
    boolean shared =
        streams.values().stream().filter(other -> other.name.equals(stream.name)).count() > 1;
    return shared
        ? stream.name + " #" + (List.copyOf(streams.values()).indexOf(stream) + 1)
        : stream.name;
  }

  private boolean isCalled(XdfStream stream, String wanted) {
    return title(stream).equalsIgnoreCase(wanted.strip());
  }

  private @Nullable XdfStream markers(XdfStream signal, @Nullable String wanted) {
    List<XdfStream> all =
        streams.values().stream()
            .filter(stream -> filled.contains(stream) && stream.holdsMarkers())
            .toList();
    String names = SignalChoice.listed(all.stream().map(this::title).toList());
    if (wanted != null) {
      XdfStream named =
          all.stream().filter(stream -> isCalled(stream, wanted)).findFirst().orElse(null);
      if (named == null
          && !wanted.matches("\\d+")
          && signal.ofChannels("label").stream().noneMatch(wanted::equalsIgnoreCase)) {
        throw new BadFile(
            "it has no marker stream or channel '"
                + wanted
                + "'"
                + (all.isEmpty() ? "" : "; its marker streams are " + names));
      }
      reading.applied(ReadOption.LABEL_COLUMN);
      return named;
    }
    if (all.size() > 1) {
      reading.warn(
          "its marker streams are "
              + names
              + ", and the first gives the labels; name another to use that",
          Remedy.CHOOSE_LABEL_COLUMN);
    }
    return all.isEmpty() ? null : all.get(0);
  }

  private Deque<Marker> readMarkers(XdfStream stream) throws IOException {
    List<Marker> markers = new ArrayList<>();
    walkSamples(
        stream,
        time -> {
          String text = stream.marker();
          String next = END.matcher(text).matches() ? "" : START.matcher(text).replaceFirst("");
          boolean repeated =
              next.equals(label) && (stream.rateHz > 0 || time - lastMarked < REPEAT_SECONDS);
          if (!repeated) {
            markers.add(
                new Marker(
                    stream.onRecorder(time),
                    next.substring(0, Math.min(next.length(), MAX_MARKER_LENGTH))));
          }
          if (markers.size() > MAX_MARKERS) {
            throw new BadFile(
                "its stream '"
                    + stream.name
                    + "' has over "
                    + MAX_MARKERS
                    + " markers; name another for the labels",
                Remedy.CHOOSE_LABEL_COLUMN);
          }
          label = next;
          lastMarked = time;
        });
    label = "";
    markers.sort(Comparator.comparingDouble(Marker::time));
    return new ArrayDeque<>(markers);
  }

  private void walkSamples(XdfStream stream, DoubleConsumer each) throws IOException {
    XdfChunks.walk(
        file,
        (tag, id, content) -> {
          if (tag == XdfChunks.SAMPLES && stream.equals(streams.get(id))) {
            stream.readSamples(content, each);
          }
        });
  }

  /** A marker's label lasts until the next marker. */
  private void readSignal(
      XdfStream signal, Deque<Marker> markers, Manifest manifest, SampleCollector samples)
      throws IOException {
    Rows.requireFewChannels(signal.channels);
    List<String> names = signal.ofChannels("label");
    List<String> units = signal.ofChannels("unit");
    Rows rows =
        new Rows(
            names,
            units,
            Rows.likelyEmg(names, signal.ofChannels("type"), units, c -> true),
            manifest,
            reading,
            samples);
    if (signal.rateHz > 0) {
      reading.setRate(signal.rateHz * rows.samplesPerRow(), "header");
    }
    SampleClock clock = new SampleClock("time stamps", 1);
    double halfStep = signal.rateHz > 0 ? 0.5 / signal.rateHz : 0;
    walkSamples(
        signal,
        time -> {
          clock.accept(time);
          while (!markers.isEmpty()
              && markers.getFirst().time() <= signal.onRecorder(time) + halfStep) {
            label = markers.removeFirst().label();
            samples.endRun();
          }
          rows.add(signal::value, label, LabelRun.UNNUMBERED);
        });
    clock.report(reading, rows.samplesPerRow(), List.of());
    long late = markers.stream().filter(marker -> !marker.label().isEmpty()).count();
    if (late > 0) {
      reading.warn(late + " of its markers come after the signal ends");
    }
  }
}
