package io.myostream.systemtests;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * One system for the tests that only add their own subjects and devices. It ends with the JVM. Its
 * users run one at a time, so a test may read the system's metrics, and has its one training
 * worker.
 */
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
    deploy(device, model, Map.of());
  }

  /** The same, with control settings such as those of {@link Controls}. */
  static void deploy(String device, String model, Map<String, String> control) {
    HTTP.ok("PUT", "deployments/" + device, Map.of("modelId", model, "control", control));
    Armband.awaitModel(TOPICS, device, model);
  }
}
