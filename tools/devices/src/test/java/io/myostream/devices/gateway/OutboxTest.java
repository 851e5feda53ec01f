package io.myostream.devices.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.devices.source.StreamInfo;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutboxTest {
  private static final long MILLI = 1_000_000;

  private final Session session =
      new Session("one", new StreamInfo("", List.of(""), 0, "", Set.of()), 1000);
  private final Counts counts = new Counts();
  private long now;
  private final Outbox outbox = new Outbox(() -> now, counts);

  /** The server's rule: the quickest frame so far gives the offset between the clocks. */
  private long offset = Long.MAX_VALUE;

  private final List<Long> stored = new ArrayList<>();
  private long oldestTakenForNew;

  /** Sample n is taken at n + 1 ms. Every {@code gapEvery}th frame is lost. */
  private void stream(int millis, boolean serverIsUp, int gapEvery) {
    for (long end = now + millis * MILLI; now < end; ) {
      now += 20 * MILLI;
      if (now / (20 * MILLI) % gapEvery != 0) {
        outbox.add(new Frame(session, now / MILLI - 20, ByteBuffer.allocate(4 * 20), now));
      }
      for (Frame frame; serverIsUp && (frame = outbox.poll()) != null; outbox.answered(true)) {
        receive(frame);
      }
    }
  }

  private void receive(Frame frame) {
    offset = Math.min(offset, now - frame.capturedNanos());
    long end = frame.firstSample() + frame.samples();
    for (long sample = frame.firstSample(); sample < end; sample++) {
      long seeming = now - frame.capturedNanos() - offset + (end - 1 - sample) * MILLI;
      // One sample alone completes no window.
      if (seeming <= 500 * MILLI && !stored.isEmpty()) {
        oldestTakenForNew = Math.max(oldestTakenForNew, now / MILLI - sample - 1);
      }
      stored.add(sample);
    }
  }

  @ParameterizedTest
  @CsvSource({"3000, 100000", "25000, 100000", "8000, 7"})
  void aServerThatKnowsNothingGetsTheWholeBacklogAndTakesNoneOfItForNew(int outage, int gapEvery) {
    stream(outage, false, gapEvery);
    outbox.setConnected(true);
    stream(2000, true, gapEvery);

    assertThat(oldestTakenForNew).isBetween(20L, 750L);
    assertThat(stored).isSorted().doesNotHaveDuplicates().startsWith(0L);
    assertThat(stored).hasSize((int) (now / MILLI - now / MILLI / 20 / gapEvery * 20));
    assertThat(offset).isZero();
  }

  @Test
  void aLongOutageKeepsTheLast30SecondsAndCountsTheRest() {
    stream(100_000, false, Integer.MAX_VALUE);
    outbox.setConnected(true);
    stream(2000, true, Integer.MAX_VALUE);

    assertThat(counts.stored.get()).isBetween(30_000L, 32_100L);
    assertThat(counts.stored.get() + counts.dropped.get()).isEqualTo(102_000);
    assertThat(oldestTakenForNew).isLessThanOrEqualTo(750);
  }

  @Test
  void whatWasNotAnsweredGoesAgainAndAServerThatIsSilentGetsNoMore() {
    stream(20, false, 99);
    assertThat(outbox.poll().firstSample()).isZero();
    stream(500, false, 99);
    assertThat(outbox.poll()).isNull();

    outbox.setConnected(true);
    Frame again = outbox.poll();

    assertThat(again.firstSample()).isZero();
    assertThat(again.samples()).isEqualTo(520);
  }
}
