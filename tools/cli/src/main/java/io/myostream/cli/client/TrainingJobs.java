package io.myostream.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.training.Progress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Submits training jobs and waits for them. */
public final class TrainingJobs {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(150);
  private static final String DONE = "done; ";

  /** The help for a command's {@code --background} option. */
  public static final String BACKGROUND_HELP =
      "Also learn to ignore the archived everyday activity of these subjects, such as 'daily-*'.";

  private TrainingJobs() {}

  /**
   * What a job that has succeeded has to say besides that, such as repetitions that it left out.
   */
  public static Optional<String> remarks(JsonNode job) {
    String message = job.path("message").asText();
    return message.startsWith(DONE)
        ? Optional.of("Warning: " + message.substring(DONE.length()) + ".")
        : Optional.empty();
  }

  /** The request for a plain job. More can be added to it. */
  public static ObjectNode request(String subject, TrainingOptions options) {
    return Api.JSON.createObjectNode().put("subject", subject).putPOJO("options", options);
  }

  /** Queues a job, and returns it. */
  public static JsonNode submit(Api api, ObjectNode request) {
    return api.send("POST", "jobs", request);
  }

  /** Follows a job to its end, and returns it with its model. Refuses one that did not succeed. */
  public static ObjectNode await(Api api, String id, Progress progress) {
    while (true) {
      ObjectNode job = (ObjectNode) api.get("jobs/" + Api.escape(id));
      // After Ctrl-C this throws, so the cancellation that follows is not reported as a failure.
      progress.update(job.path("progress").asDouble(), job.path("message").asText());
      switch (job.path("state").asText()) {
        case "SUCCEEDED" -> {
          String modelId = job.path("modelId").asText();
          // A retrained candidate that was turned down is not kept.
          return modelId.isEmpty() ? job : job.set("model", api.get("models/" + modelId));
        }
        case "FAILED" ->
            throw new IllegalArgumentException(
                "training for "
                    + job.path("subject").asText()
                    + " failed: "
                    + job.path("message").asText());
        case "CANCELLED" -> throw new IllegalArgumentException("the job " + id + " was cancelled");
        default -> Pause.of(POLL_INTERVAL);
      }
    }
  }

  /** The devices that a job gives its model to. */
  public static List<String> devices(JsonNode job) {
    return job.path("deployTo").valueStream().map(JsonNode::asText).toList();
  }

  /** Whether a job is queued or running. */
  public static boolean isOpen(JsonNode job) {
    return List.of("QUEUED", "RUNNING").contains(job.path("state").asText());
  }

  /** Tells someone who no longer follows a job what it does or has done, and how to stop it. */
  public static String describe(JsonNode job) {
    String id = job.path("id").asText();
    String state = job.path("state").asText();
    String devices = String.join(", ", devices(job));
    if (isOpen(job)) {
      return "The job "
          + id
          + " goes on"
          + (devices.isEmpty() ? "" : ", and will deploy its model to " + devices)
          + ". 'myostream jobs --watch "
          + id
          + "' follows it, and 'myostream jobs --cancel "
          + id
          + "' ends it.";
    }
    if (!state.equals("SUCCEEDED")) {
      return "The job "
          + id
          + (state.equals("CANCELLED") ? " is cancelled" : " has failed")
          + (devices.isEmpty() || !state.equals("CANCELLED")
              ? "."
              : ", so nothing is deployed to " + devices + ".");
    }
    return "The job "
        + id
        + " had already finished"
        + (devices.isEmpty()
            ? "."
            : ", and deployed "
                + job.path("modelId").asText()
                + " to "
                + devices
                + ". 'myostream rollback' undoes that.");
  }
}
