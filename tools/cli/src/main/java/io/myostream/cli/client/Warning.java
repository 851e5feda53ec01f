package io.myostream.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Set;

/** Something that the server finds doubtful about a deployment. */
public record Warning(String code, String message) {
  /** With one of these, a deployed model gives its device no gestures. */
  private static final Set<String> NOT_SERVING = Set.of("unknown-device", "signal-mismatch");

  /** The warnings in a reply. */
  public static List<Warning> in(JsonNode reply) {
    return reply
        .path("warnings")
        .valueStream()
        .map(one -> new Warning(one.path("code").asText(), one.path("message").asText()))
        .toList();
  }

  /** What can truly be said of a model that this reply shows as deployed to some devices. */
  public static String outcome(JsonNode reply, String model, List<String> devices) {
    String names = String.join(", ", devices);
    if (allowServing(reply)) {
      return model + " now serves " + names;
    }
    return model
        + " is deployed to "
        + names
        + (devices.size() == 1
            ? ", but gives no gestures until a signal that fits it comes"
            : ", but not all of them send a signal that fits it");
  }

  /** Whether the reply has no warning that keeps its model from serving. */
  public static boolean allowServing(JsonNode reply) {
    return in(reply).stream().noneMatch(one -> NOT_SERVING.contains(one.code()));
  }
}
