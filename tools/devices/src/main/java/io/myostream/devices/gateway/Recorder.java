package io.myostream.devices.gateway;

import io.myostream.devices.link.Link;
import io.myostream.recordings.table.Csv;
import io.myostream.signal.Numbers;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes frames as CSV that the file readers know, on a thread of its own, so that a slow or full
 * disk never holds the live signal up. The column {@code sample} shows gaps and new sessions. A
 * signal with other channels or another rate gets the next free file: arm.csv, then arm-2.csv.
 */
final class Recorder {
  private static final long MAX_WAITING_BYTES = 64 << 20;

  private final Path first;
  private final Notices notices;
  private final BlockingQueue<Frame> waiting = new LinkedBlockingQueue<>();
  private final AtomicLong waitingBytes = new AtomicLong();
  private Writer out;
  private @Nullable Session layout;
  private volatile boolean ending;

  /** Creates the file. It never replaces one. */
  Recorder(Path file, Notices notices) throws IOException {
    first = file;
    this.notices = notices;
    out = Files.newBufferedWriter(file, StandardOpenOption.CREATE_NEW);
  }

  void add(Frame frame) {
    if (ending) {
      return;
    }
    if (waitingBytes.get() > MAX_WAITING_BYTES) {
      notices.problem("Warning: the disk is too slow, so " + first + " has gaps.");
    } else {
      waitingBytes.addAndGet(frame.size());
      waiting.add(frame);
    }
  }

  /** Runs until {@link #end} has been called and all is written. */
  void run() throws InterruptedException {
    try {
      while (!ending || !waiting.isEmpty()) {
        Frame frame = waiting.poll(Link.READ_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
        if (frame != null) {
          write(frame);
          waitingBytes.addAndGet(-frame.size());
        }
      }
      out.close();
      if (layout == null) {
        Files.delete(first);
      }
    } catch (IOException e) {
      ending = true;
      waiting.clear();
      notices.problem(
          "Warning: recording to %s has stopped (%s). The live signal goes on."
              .formatted(first, e.getMessage()));
    }
  }

  private void write(Frame frame) throws IOException {
    Session session = frame.session();
    StringBuilder text = new StringBuilder();
    if (layout == null || !header(layout).equals(header(session))) {
      if (layout != null) {
        nextFile();
      }
      text.append(header(session));
    }
    layout = session;
    Signal signal = frame.signal();
    for (int i = 0; i < signal.length(); i++) {
      text.append(frame.firstSample() + i);
      for (int c = 0; c < signal.channels(); c++) {
        text.append(',').append(Csv.number(signal.channel(c)[i]));
      }
      text.append('\n');
    }
    // A process that is killed then leaves whole rows.
    out.append(text).flush();
  }

  private static String header(Session session) {
    String unit = session.info().unit().matches("\\p{L}{1,8}") ? session.info().unit() : "";
    return "# sample rate: "
        + Numbers.plain(session.rateHz())
        + " Hz\nsample"
        + IntStream.rangeClosed(1, session.info().channels())
            .mapToObj(c -> ",channel " + c + (unit.isEmpty() ? "" : " (" + unit + ")"))
            .collect(Collectors.joining())
        + "\n";
  }

  private void nextFile() throws IOException {
    out.close();
    Path next = first;
    for (int number = 2; Files.exists(next); number++) {
      next =
          first.resolveSibling(
              String.valueOf(first.getFileName())
                  .replaceFirst("(\\.[^.]*)?$", "-" + number + "$1"));
    }
    out = Files.newBufferedWriter(next, StandardOpenOption.CREATE_NEW);
    notices.problem("The signal has changed, so the recording goes on in " + next + ".");
  }

  void end() {
    ending = true;
  }
}
