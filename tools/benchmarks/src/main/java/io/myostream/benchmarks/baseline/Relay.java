package io.myostream.benchmarks.baseline;

import io.myostream.benchmarks.load.Route;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.Micros;
import java.util.Arrays;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/**
 * The limit: the same hops and record sizes with no work. Each step sends a copy of one real
 * record, with the frame's time carried over as bytes.
 */
public final class Relay {
  /** Avro's length for any time in microseconds from 1979 to 3111. It ends a frame. */
  private static final int TIME_BYTES = 8;

  private Relay() {}

  /** From frames to records of a window's size. */
  public static Topology cut(Route route, int windowBytes) {
    return copy(route.frames(), route.windows(), new byte[windowBytes], windowBytes - TIME_BYTES);
  }

  /** From those to copies of a gesture. */
  public static Topology classify(Route route, Gesture real) {
    Gesture.Builder gesture = Gesture.newBuilder(real);
    byte[] one = Codec.GESTURE.encode(gesture.setCapturedAtMicros(Micros.now() | 1).build());
    byte[] other =
        Codec.GESTURE.encode(
            gesture.setCapturedAtMicros(gesture.getCapturedAtMicros() - 1).build());
    return copy(route.windows(), route.gestures(), one, Arrays.mismatch(one, other));
  }

  private static Topology copy(String from, String to, byte[] template, int timeAt) {
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(from, Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .mapValues(
            value -> {
              byte[] copy = template.clone();
              System.arraycopy(value, value.length - TIME_BYTES, copy, timeAt, TIME_BYTES);
              return copy;
            })
        .to(to, Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
    return builder.build();
  }
}
