package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** The console's ways to smooth movement, brief gestures and a refreshed model. */
@Tag("thorough")
class ConsoleAxesIT {
  @Test
  void fromAnEmptySystemToDiagonalTargets(@TempDir Path folder) {
    try (ConsoleUser user = new ConsoleUser(folder)) {
      user.connectAndFit();
      user.browser.driver.findElement(By.cssSelector("[value=tracking]")).click();
      user.shorten(2, 6);
      user.browser.press("Start");
      user.browser.awaitText(".prompt", "Follow the hand");
      user.browser.look("tracking");
      await()
          .atMost(Duration.ofMinutes(4))
          .until(() -> user.calibration().path("state").asText(), "TRAINED"::equals);
      user.browser.awaitText(".outcome", "of the movement");
      user.useIt();
      user.browser.press("Try it on targets");

      JsonNode test = user.reachTargets("try-axes");

      assertThat(test.path("axes").asBoolean()).isTrue();
      // Only four of the eight lie along an axis.
      assertThat(test.path("completion").asDouble()).isGreaterThan(0.5);
      user.open("device/" + ConsoleUser.ARM);
      user.browser.awaitText(".decision-text", "hand");
      user.browser.look("device-axes");
    }
  }

  @Test
  void aRefreshAndAWakeGestureFollowTheFirstCalibration(@TempDir Path folder) {
    try (ConsoleUser user = new ConsoleUser(folder)) {
      Browser browser = user.browser;
      user.connectAndFit();
      user.shorten(3, 1.5);
      browser.press("Start");
      user.useIt();
      browser.click("Watch it");
      browser.click("Quick refresh");
      browser.choose("device", ConsoleUser.ARM);
      await()
          .pollInSameThread()
          .until(
              () -> browser.driver.findElement(By.name("subject")).getDomProperty("value"),
              ConsoleUser.NAME::equals);
      browser.press("Start");
      user.useIt();

      browser.click("Calibrate something else");
      browser.driver.findElement(By.cssSelector("[name=mode][value=brief]")).click();
      browser.choose("wake", "snap");
      browser.look("calibrate-brief");
      browser.press("Start");
      await()
          .atMost(Duration.ofMinutes(6))
          .pollInSameThread()
          .until(
              () ->
                  browser.driver.findElement(By.className("outcome")).getText().contains("Use it"));
      user.useIt();
      browser.click("Watch it");
      browser.awaitText(".pause-bar", "Asleep");
      await()
          .pollInSameThread()
          .until(
              () -> {
                browser.click("Snap your fingers");
                return browser.showsWithin(Duration.ofSeconds(5), ".pause-bar .badge", "✓ Awake");
              });
      await()
          .pollInSameThread()
          .until(
              () -> {
                browser.click("Tap twice");
                return browser.showsWithin(Duration.ofSeconds(3), ".decision", "Tap twice");
              });
      browser.awaitText(".events", "Tap twice");
      browser.look("device-events");
    }
  }
}
