package io.myostream.cli.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Refused;
import io.myostream.cli.client.Unreachable;
import io.myostream.recordings.simulator.Prompt;
import java.util.Optional;

/** Watches a device's newest calibration, as its wearer would watch the screen. */
final class PromptFollower {
  /** A prompt that stays this much longer than it should has been abandoned. */
  private static final double GRACE_SECONDS = 3;

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Api api;
  private final String device;
  private String shown = "";
  private long shownAtNanos;

  PromptFollower(Api api, String device) {
    this.api = api;
    this.device = device;
  }

  /** What is asked for now. There is nothing while no system answers. */
  Optional<GestureScript.Cue> prompt() {
    try {
      return api.get("calibrations")
          .valueStream()
          .filter(one -> one.path("deviceId").asText().equals(device))
          .reduce((older, newer) -> newer)
          .filter(newest -> !newest.path("deployed").asBoolean())
          .flatMap(newest -> promptOf(newest.path("id").asText()));
    } catch (Unreachable away) {
      return Optional.empty();
    } catch (Refused refused) {
      if (refused.status() == 401 || refused.status() == 403) {
        throw refused;
      }
      return Optional.empty();
    }
  }

  private Optional<GestureScript.Cue> promptOf(String id) {
    JsonNode prompt = api.get("calibrations/" + Api.escape(id)).path("prompt");
    String key = id + "/" + prompt.path("number").asText();
    if (!key.equals(shown)) {
      shown = key;
      shownAtNanos = System.nanoTime();
    }
    double seconds = (double) (System.nanoTime() - shownAtNanos) / 1e9;
    return prompt.isObject() && seconds < prompt.path("seconds").asDouble() + GRACE_SECONDS
        ? Optional.of(
            new GestureScript.Cue(
                key,
                JSON.convertValue(prompt, Prompt.class),
                prompt.path("gesture").asText() + ", as prompted"))
        : Optional.empty();
  }
}
