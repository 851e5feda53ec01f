package io.myostream.devices.gateway;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.devices.emulator.SimulatedFeed;
import io.myostream.devices.source.SourceAddress;
import io.myostream.devices.source.StreamInfo;
import io.myostream.signal.Signal;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SignalMeterTest {
  private static SignalMeter after(SourceAddress.Kind kind, boolean envelope) {
    SimulatedFeed feed = new SimulatedFeed(kind, 1, 2, 500, envelope);
    Session session = new Session("", new StreamInfo("", List.of("", ""), 0, "", Set.of()), 500);
    SignalMeter meter = new SignalMeter();
    float[] sample = new float[2];
    for (int i = 0; i < 5000; i++) {
      if (i % 1000 == 0) {
        feed.show(SimulatedFeed.holding(i % 2000 == 0 ? "rest" : "close-hand"));
      }
      feed.next(sample);
      meter.add(
          new Frame(
              session,
              i,
              ByteBuffer.allocate(8)
                  .order(LITTLE_ENDIAN)
                  .putFloat(sample[0])
                  .putFloat(sample[1])
                  .flip(),
              0));
    }
    return meter;
  }

  @Test
  void anEnvelopeIsNoticedAndRawSignalOnAnOffsetIsNotTakenForOne() {
    assertThat(after(SourceAddress.Kind.SERIAL, true).envelope()).isTrue();
    assertThat(after(SourceAddress.Kind.SERIAL, false).envelope()).isNull();
    assertThat(after(SourceAddress.Kind.LSL, false).envelope()).isFalse();
  }

  @Test
  void aLevelLeavesOutTheOffsetAndBeginsAnewOnceItIsRead() {
    SignalMeter meter = new SignalMeter();
    Signal signal = new Signal(new float[] {509, 515, 509, 515}, new float[] {7, 7, 7, 7});
    Session session = new Session("", new StreamInfo("", List.of("", ""), 0, "", Set.of()), 500);
    meter.add(new Frame(session, 0, ByteBuffer.wrap(signal.toBytes()), 0));

    assertThat(meter.takeLevels(false)).containsExactly(3.0, 0.0);
    assertThat(meter.takeLevels(false)).isEmpty();
  }
}
