package io.myostream.benchmarks.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.GestureCheck;
import io.myostream.benchmarks.load.Route;
import io.myostream.classifier.Classifier;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Gesture;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;

class BaselinesTest {
  private static final Route ROUTE = Route.under("127.0.0.1:1", "test");
  private static final long START = 1_800_000_000_007_000L;

  @Test
  void bothGiveOneGesturePerHopWithItsFramesTime() {
    Workload workload = new Workload("lda", 8, 200);
    List<Long> times =
        IntStream.range(0, 12).mapToObj(i -> START + i * Workload.FRAME_MICROS).toList();
    List<byte[]> frames =
        IntStream.range(0, 12)
            .mapToObj(i -> Codec.FRAME.encode(workload.frame("a", "s", i, times.get(i))))
            .toList();
    List<Gesture> gestures;
    try (Classifier model = Classifier.load(workload.onnx())) {
      gestures =
          gestures(
              DslBuild.classify(ROUTE, model),
              windows(DslBuild.cut(ROUTE, workload.card()), frames));
    }
    assertThat(gestures).extracting(Gesture::getCapturedAtMicros).isEqualTo(times.subList(4, 12));
    assertThat(gestures).extracting(Gesture::getEndSample).startsWith(40L, 48L);

    GestureCheck check = GestureCheck.againstOffline(workload);
    assertThat(gestures).allMatch(check::isRight);
    assertThat(check.isRight(gestures.get(7))).as("a repeat").isFalse();
    GestureCheck anew = GestureCheck.againstOffline(workload);
    assertThat(gestures)
        .as("another top gesture")
        .anyMatch(one -> !anew.isRight(Gesture.newBuilder(one).setTopGesture("other").build()));

    List<byte[]> relayed = windows(Relay.cut(ROUTE, 200), frames);
    assertThat(relayed).allSatisfy(window -> assertThat(window).hasSize(200));
    assertThat(gestures(Relay.classify(ROUTE, gestures.get(0)), relayed))
        .extracting(Gesture::getCapturedAtMicros)
        .isEqualTo(times);
  }

  private static List<byte[]> windows(Topology topology, List<byte[]> frames) {
    return through(topology, ROUTE.frames(), ROUTE.windows(), frames);
  }

  private static List<Gesture> gestures(Topology topology, List<byte[]> windows) {
    return through(topology, ROUTE.windows(), ROUTE.gestures(), windows).stream()
        .map(Codec.GESTURE::decode)
        .toList();
  }

  private static List<byte[]> through(
      Topology topology, String from, String to, List<byte[]> values) {
    try (TopologyTestDriver driver = new TopologyTestDriver(topology)) {
      values.forEach(
          value ->
              driver
                  .createInputTopic(from, new StringSerializer(), new ByteArraySerializer())
                  .pipeInput("a", value));
      return driver
          .createOutputTopic(to, new StringDeserializer(), new ByteArrayDeserializer())
          .readValuesToList();
    }
  }
}
