package io.myostream.devices.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.devices.source.SampleSink;
import io.myostream.devices.source.SampleStream;
import io.myostream.devices.source.Source;
import io.myostream.devices.source.StreamInfo;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A scripted device on a simulated clock. */
@Timeout(60)
class DeviceReaderTest {
  private static final long MILLI = 1_000_000;

  /** What the device does on one read of one of its connections. */
  private interface Script {
    void read(int connection, int read, SampleSink sink) throws IOException;
  }

  private final Counts counts = new Counts();
  private final List<Frame> frames = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private long nanos;
  private long sleptMicros;
  private int connections;
  private int closed;

  private void run(Script script) throws InterruptedException {
    Source source =
        () -> {
          int connection = connections++;
          return new SampleStream() {
            private int reads;

            @Override
            public void poll(SampleSink sink) throws IOException {
              nanos += 100 * MILLI;
              if (reads == 0) {
                sink.begin(new StreamInfo("a sensor", List.of(""), 100, "", Set.of()));
              }
              script.read(connection, reads++, sink);
            }

            @Override
            public String silenceAdvice() {
              return "it is silent";
            }

            @Override
            public void close() {
              closed++;
            }
          };
        };
    new DeviceReader(
            source,
            new Connector.Settings("arm", 0, "", 0.02, Map.of(), null, false),
            () -> nanos,
            () -> nanos / 1000 + sleptMicros,
            counts,
            frames::add,
            notices::add)
        .run();
  }

  private static void give(SampleSink sink, int samples, double value) {
    IntStream.range(0, samples).forEach(i -> sink.sample(new double[] {value}));
  }

  @Test
  void aDeviceThatFallsSilentIsOpenedAgainAsANewSession() throws InterruptedException {
    run(
        (connection, read, sink) -> {
          if (read < 20) {
            give(sink, 10, 1);
          } else if (connection == 1) {
            throw new EOFException();
          }
        });

    assertThat(frames.stream().map(Frame::session).distinct()).hasSize(2);
    assertThat(frames.stream().mapToInt(Frame::samples).sum()).isEqualTo(400);
    assertThat(closed).isEqualTo(2);
    assertThat(notices).containsOnlyOnce("Warning: it is silent. Trying again.");
  }

  @Test
  void aDeviceThatStartsSlowlyGetsAdviceButIsNotReset() throws InterruptedException {
    run(
        (connection, read, sink) -> {
          give(sink, read < 200 ? 0 : 10, 1);
          if (read == 220) {
            throw new EOFException();
          }
        });

    assertThat(connections).isEqualTo(1);
    assertThat(notices).containsOnlyOnce("Warning: it is silent. Trying again.");
  }

  @Test
  void whatWaitedWhileThisMachineSleptIsNeverSent() throws InterruptedException {
    run(
        (connection, read, sink) -> {
          if (connection == 1) {
            throw new EOFException();
          }
          sleptMicros = read < 20 ? 0 : 60_000_000;
          give(sink, 10, read < 20 ? 1 : -1);
        });

    assertThat(frames).isNotEmpty().allMatch(frame -> frame.signal().channel(0)[0] == 1);
    assertThat(counts.dropped).hasValue(10);
  }

  @Test
  void burstsThatTheServerWouldCallLostAreNamedOnce() throws InterruptedException {
    run(
        (connection, read, sink) -> {
          give(sink, read % 5 == 0 ? 50 : 0, 1);
          if (read == 200) {
            throw new EOFException();
          }
        });

    assertThat(notices)
        .filteredOn(one -> one.contains("bursts"))
        .singleElement()
        .asString()
        .contains("silence=700ms");
  }
}
