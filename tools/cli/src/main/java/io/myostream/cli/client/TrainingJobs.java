package io.myostream.cli.client;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.classifier.ModelCard;
import io.myostream.cli.option.TrainOptions;
import io.myostream.cli.terminal.Output;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.model.Models;
import io.myostream.learning.training.Progress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Submits training jobs and waits for them. */
public final class TrainingJobs {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(150);

  private TrainingJobs() {}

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
        default -> progress.update(job.path("progress").asDouble(), job.path("message").asText());
      }
      LockSupport.parkNanos(POLL_INTERVAL.toNanos());
    }
  }
}
