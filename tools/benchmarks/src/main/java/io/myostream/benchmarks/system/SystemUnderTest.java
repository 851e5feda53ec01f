package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.Route;
import io.myostream.benchmarks.process.Probe;
import io.myostream.classifier.ModelCard;
import io.myostream.classifier.control.SelfFit;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Micros;
import io.myostream.schemas.RecipeSpec;
import io.myostream.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The standalone system, running in a process of its own. */
public interface SystemUnderTest extends AutoCloseable {
  /** The most channels of an armband. */
  int MAX_RING = 16;

  /** The address of its API. */
  String url();

  /** The broker's address. */
  String kafka();

  /** A folder that is deleted with the system. */
  Path folder();

  ProcessHandle process();

  Probe probe();

  @Override
  void close();

  /** The text of its metrics page. */
  String metrics();

  /** Publishes a model as a subject's, and returns its id. */
  String publish(byte[] onnx, String subject);

  /** Stops it and starts it on the same data. Returns the time from launch until it is ready. */
  Duration restart();

  /** What all of its threads have used so far. */
  default Duration processorTime() {
    return process()
        .info()
        .totalCpuDuration()
        .orElseThrow(() -> new IllegalStateException("the system has stopped"));
  }

  /** The sum of a metric's series. */
  default double metric(String name) {
    return metrics()
        .lines()
        .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
        .sum();
  }

  /** Its own pipeline. */
  default Route route() {
    return Route.under(kafka(), "emg");
  }

  /**
   * Deploys to a range of the workload's devices, straight to the topic since they are many. A
   * device of many channels is a grid and no ring, so it does not fit itself.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // One that fails shows as missing gestures.
  default void deploy(Workload workload, int from, int to, IntFunction<String> modelIds) {
    ModelCard.RecipeText text = workload.card().recipe();
    RecipeSpec recipe =
        new RecipeSpec(
            text.channels(),
            text.sampleRateHz(),
            text.filter(),
            text.decimation(),
            text.window(),
            text.hop(),
            text.representation());
    try (KafkaProducer<String, byte[]> producer = route().producer()) {
      for (int device = from; device < to; device++) {
        Deployment deployment =
            Deployment.newBuilder()
                .setDeviceId(workload.device(device))
                .setModelId(modelIds.apply(device))
                .setRecipe(recipe)
                .setDeployedAtMicros(Micros.now())
                .setEffortLevel(workload.card().weakestEffort())
                .setControl(text.channels() > MAX_RING ? Map.of(SelfFit.SETTING, "off") : Map.of())
                .build();
        producer.send(
            new ProducerRecord<>(
                Topic.DEPLOYMENTS.under("emg"),
                deployment.getDeviceId(),
                Codec.DEPLOYMENT.encode(deployment)));
      }
    }
  }
}
