package io.myostream.ingest;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.myostream.schemas.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * What became of one frame.
 *
 * @param status 200 once Kafka has it; 400 or 403 if it never will; 500 if it met a bug; 503 to
 *     send it again
 * @param nextSample for a stored frame, the sample that would follow it without a gap
 * @param reason for a refused frame, the same code as in a dead letter
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record FrameResult(
    int status,
    @Nullable String deviceId,
    @Nullable Long nextSample,
    @Nullable String reason,
    @Nullable String detail) {
  static final int STORED = 200;
  static final int RETRY = 503;

  /** The reason of a frame that must be sent again because of Kafka. */
  static final String UNAVAILABLE = "unavailable";

  static FrameResult stored(String deviceId, @Nullable Long nextSample) {
    return new FrameResult(STORED, deviceId, nextSample, null, null);
  }

  static FrameResult refused(Refusal refusal) {
    int status =
        switch (refusal.reason()) {
          case FORBIDDEN -> 403;
          case INTERNAL_ERROR -> 500;
          case NO_REGISTRY -> RETRY;
          default -> 400;
        };
    return new FrameResult(status, null, null, refusal.reason().code(), refusal.getMessage());
  }

  static FrameResult retry(String why) {
    return new FrameResult(RETRY, null, null, UNAVAILABLE, why + "; send it again");
  }
}
