package io.myostream.benchmarks.baseline;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.myostream.benchmarks.load.Route;
import io.myostream.classifier.Classifier;
import io.myostream.classifier.ModelCard;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.EmgWindow;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Gesture;
import io.myostream.schemas.GestureState;
import io.myostream.schemas.Micros;
import io.myostream.schemas.SampleEncoding;
import io.myostream.signal.Signal;
import io.myostream.signal.Window;
import io.myostream.signal.filter.Conditioner;
import io.myostream.signal.recipe.Extractor;
import io.myostream.signal.recipe.Recipe;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.state.Stores;

/**
 * The pipeline on the Streams DSL's hopping windows, with our own features and model. It filters
 * each sample once. Its windows' store is in memory, with a changelog as ours has, while its
 * filters' state is not stored at all. A window leaves as soon as it is full, since a cache or
 * {@code suppress} would hold it back. It judges no quality, and smooths no decision.
 */
public final class DslBuild {
  private static final Duration GRACE = Duration.ofMillis(500);

  private DslBuild() {}

  /** From frames to windows. */
  public static Topology cut(Route route, ModelCard card) {
    Recipe recipe = card.recipe().parse();
    Conditioner design = recipe.conditioner();
    Map<String, Conditioner> filters = new HashMap<>();
    Extractor extractor = recipe.extractor();
    int size = recipe.tensorSize();
    Duration hop = Duration.ofMillis(Math.round(card.recipe().hopMs()));
    Duration length = hop.multipliedBy(card.recipe().window()).dividedBy(card.recipe().hop());
    Serde<EmgFrame> frames =
        Serdes.serdeFrom(
            (topic, frame) -> frame == null ? null : Codec.FRAME.encode(frame),
            (topic, bytes) -> bytes == null ? null : Codec.FRAME.decode(bytes));
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(
            route.frames(),
            Consumed.with(Serdes.String(), frames)
                .withTimestampExtractor(
                    (record, previous) -> ((EmgFrame) record.value()).getCapturedAtMicros() / 1000))
        .mapValues(
            (device, frame) ->
                filter(frame, filters.computeIfAbsent(device, first -> design.fresh())))
        .groupByKey(Grouped.with(Serdes.String(), frames))
        .windowedBy(TimeWindows.ofSizeAndGrace(length, GRACE).advanceBy(hop))
        .reduce(
            DslBuild::join,
            Materialized.<String, EmgFrame>as(
                    Stores.inMemoryWindowStore("windows", length.plus(GRACE), length, false))
                .withCachingDisabled())
        .toStream((window, joined) -> window.key())
        .filter(
            (device, joined) ->
                joined.getSamples().remaining()
                    == recipe.windowSamples()
                        * joined.getChannels()
                        * Frames.width(joined.getEncoding()))
        .mapValues(joined -> Codec.WINDOW.encode(represent(joined, card, extractor, size)))
        .to(route.windows(), Produced.with(Serdes.String(), Serdes.ByteArray()));
    return builder.build();
  }

  private static EmgFrame filter(EmgFrame frame, Conditioner filter) {
    frame.setSamples(ByteBuffer.wrap(filter.apply(new Signal(Frames.values(frame))).toBytes()));
    frame.setEncoding(SampleEncoding.FLOAT32);
    frame.setScale(1);
    return frame;
  }

  private static EmgFrame join(EmgFrame before, EmgFrame next) {
    before.setSamples(
        ByteBuffer.allocate(before.getSamples().remaining() + next.getSamples().remaining())
            .put(before.getSamples().duplicate())
            .put(next.getSamples().duplicate())
            .flip());
    before.setCapturedAtMicros(next.getCapturedAtMicros());
    return before;
  }

  private static EmgWindow represent(
      EmgFrame joined, ModelCard card, Extractor extractor, int size) {
    Signal filtered = new Signal(Frames.values(joined));
    Window window = new Window(filtered, 0, filtered.length());
    float[] values = new float[size];
    extractor.extract(window, values, 0);
    ByteBuffer tensor = ByteBuffer.allocate(Float.BYTES * values.length).order(LITTLE_ENDIAN);
    tensor.asFloatBuffer().put(values);
    return new EmgWindow(
        joined.getDeviceId(),
        joined.getSessionId(),
        joined.getFirstSample() + filtered.length(),
        card.model(),
        List.of(values.length),
        tensor,
        window.level(),
        joined.getCapturedAtMicros(),
        Micros.now(),
        0L,
        false,
        false);
  }

  /** From windows to gestures, a window at a time. The caller closes the model afterwards. */
  public static Topology classify(Route route, Classifier model) {
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(route.windows(), Consumed.with(Serdes.String(), Serdes.ByteArray()))
        .mapValues(bytes -> Codec.GESTURE.encode(gesture(Codec.WINDOW.decode(bytes), model)))
        .to(route.gestures(), Produced.with(Serdes.String(), Serdes.ByteArray()));
    return builder.build();
  }

  private static Gesture gesture(EmgWindow window, Classifier model) {
    float[] row =
        model
            .classify(
                1,
                (i, buffer) -> buffer.put(window.getTensor().order(LITTLE_ENDIAN).asFloatBuffer()))[
            0];
    List<String> names = model.card().gestures();
    Map<String, Float> probabilities = new LinkedHashMap<>();
    for (int g = 0; g < row.length; g++) {
      probabilities.put(names.get(g), row[g]);
    }
    int top = Classifier.top(row);
    return new Gesture(
        window.getDeviceId(),
        window.getSessionId(),
        window.getEndSample(),
        window.getModelId(),
        names.get(top),
        row[top],
        probabilities,
        names.get(top),
        1f,
        GestureState.OK,
        window.getCapturedAtMicros(),
        window.getReceivedAtMicros(),
        Micros.now(),
        0L,
        top,
        false);
  }
}
