package io.myostream.cli.live;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.client.Api;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Prompts one repetition at a time, and labels the samples that the device sends meanwhile. */
final class Prompter {
  private static final Duration POLL = Duration.ofMillis(50);

  /** A status is up to a second old, so a device is live if it shows a frame within this time. */
  private static final long LIVE_MS = 2000;

  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final Api api;
  private final String subject;
  private final String device;
  private final double trimSeconds;
  private final Consumer<String> wearer;

  /** {@code wearer} is told each gesture when it is to begin. */
  Prompter(Api api, String subject, String device, double trimSeconds, Consumer<String> wearer) {
    this.api = api;
    this.subject = subject;
    this.device = device;
    this.trimSeconds = trimSeconds;
    this.wearer = wearer;
  }

  /** The device's status, once it shows that the device is streaming. */
  JsonNode awaitDevice() {
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (true) {
      boolean late = Instant.now().isAfter(deadline);
      try {
        JsonNode status = api.get("devices/" + Api.escape(device));
        if (status.path("silentMs").asLong() < LIVE_MS) {
          return status;
        }
      } catch (IllegalArgumentException e) {
        if (late) {
          throw e;
        }
      }
      if (late) {
        throw new IllegalArgumentException(
            "the device '" + device + "' has stopped sending; check its gateway");
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  /** Has a gesture held, and returns the id of its label, which leaves out the reaction time. */
  String hold(String gesture, double seconds) {
    JsonNode status = awaitDevice();
    wearer.accept(gesture);
    long end = System.nanoTime() + (long) (1e9 * seconds);
    for (long left; (left = end - System.nanoTime()) > 0; ) {
      LockSupport.parkNanos(left);
    }
    long cue = status.path("currentSample").asLong();
    double rateHz = status.path("sampleRateHz").asDouble();
    return api.send(
            "POST",
            "labels",
            Map.of(
                "subject",
                subject,
                "deviceId",
                device,
                "sessionId",
                status.path("sessionId"),
                "gesture",
                gesture,
                "startSample",
                cue + Math.round(trimSeconds * rateHz),
                "endSample",
                cue + Math.round(seconds * rateHz)))
        .path("labelId")
        .asText();
  }

  /** The label, once its samples have been copied or given up on. */
  JsonNode awaitLabel(String id) {
    while (true) {
      JsonNode label = api.get("labels/" + id);
      if (!label.path("state").asText().equals("PENDING")) {
        return label;
      }
      awaitDevice();
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  void withdraw(String id) {
    api.delete("labels/" + id);
  }
}
