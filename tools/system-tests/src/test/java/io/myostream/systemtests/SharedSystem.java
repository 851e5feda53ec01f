package io.myostream.systemtests;

import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Codec;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;

/** One system for the tests that only add their own subjects and devices. It ends with the JVM. */
final class SharedSystem {
  static final RunningSystem SYSTEM =
      RunningSystem.start(
          Program.unchecked(
              () -> Files.createTempDirectory(Path.of("target").toAbsolutePath(), "system")));
  static final Http HTTP = SYSTEM.http();
  static final Topics TOPICS = new Topics(Map.of("bootstrap.servers", SYSTEM.kafka()));

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(SYSTEM::close));
  }

  private SharedSystem() {}

  /** Imports the first simulated wearer under a name. */
  static void importAs(String subject) {
    SYSTEM.json("import", "--simulated", "--subject", "simulated-1", "--as", subject);
  }

  /** Trains a model from the archive, with options as JSON, and returns its id. */
  static String train(String subject, String options) {
    return HTTP.train("{\"subject\": \"%s\", \"options\": %s}".formatted(subject, options));
  }

  /** Deploys a model, and returns once it classifies the device's frames. */
  static void deploy(String device, String model) {
    HTTP.ok("PUT", "deployments/" + device, Map.of("modelId", model));
    Signal probe = new SimulatedArm(1, 1, 8, Armband.RATE).next(400);
    TOPICS.read(
        Topic.GESTURES,
        device,
        seen -> {
          TOPICS.publish(
              Topic.FRAMES,
              device,
              Armband.frame(device, UUID.randomUUID().toString(), 0, probe, Armband.RATE, 0));
          return seen.stream()
              .anyMatch(record -> Codec.GESTURE.decode(record.value()).getModelId().equals(model));
        });
  }
}
