package io.myostream.platform.log;

import static org.assertj.core.api.Assertions.assertThat;

import org.jboss.logging.Logger;
import org.junit.jupiter.api.Test;

class ThrottledLogTest {
  private final ThrottledLog log = new ThrottledLog(ThrottledLogTest.class, Logger.Level.WARN);

  @Test
  void aRepeatedEventIsLoggedOnceAndHidesNoOtherKind() {
    try (CapturedLog captured = new CapturedLog(ThrottledLogTest.class)) {
      log.log("a", "first");
      log.log("a", "second");
      log.log("b", "third");
      assertThat(captured.lines()).containsExactly("first", "third");
    }
  }

  @Test
  void aCallerCannotForgeALineOrFillTheLog() {
    try (CapturedLog captured = new CapturedLog(ThrottledLogTest.class)) {
      log.log("a", "device\nERROR " + "x".repeat(10_000));
      assertThat(captured.lines().get(0)).startsWith("device?ERROR x").hasSizeLessThan(1000);
    }
  }
}
