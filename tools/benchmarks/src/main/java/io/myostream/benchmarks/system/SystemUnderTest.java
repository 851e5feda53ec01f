package io.myostream.benchmarks.system;

import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.load.Route;
import io.myostream.classifier.ModelCard;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Deployment;
import io.myostream.schemas.Micros;
import io.myostream.schemas.RecipeSpec;
import io.myostream.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.IntFunction;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The standalone system, running in a process of its own. */
public interface SystemUnderTest {
  /** The address of its API. */
  String url();

  /** The broker's address. */
  String kafka();

  /** A folder that is deleted with the system. */
  Path folder();

  ProcessHandle process();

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

  /** Its own pipeline. */
  default Route route() {
    return Route.under(kafka(), "emg");
  }

  /** Deploys to a range of the workload's devices, straight to the topic since they are many. */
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
