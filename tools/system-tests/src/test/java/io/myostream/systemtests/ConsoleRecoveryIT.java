package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WindowType;

/** What goes wrong while someone calibrates in the console, and how it ends well. */
@Tag("thorough")
class ConsoleRecoveryIT {
  private ConsoleUser user;
  private Browser browser;

  @BeforeEach
  void open(@TempDir Path folder) {
    user = new ConsoleUser(folder);
    browser = user.browser;
    user.connectAndFit();
  }

  @AfterEach
  void close() {
    if (user != null) {
      user.close();
    }
  }

  @Test
  void twoGesturesThatAreAlikeAreNamedAndCuredByRecordingJustThem() {
    habits(Map.of("alike", Map.of("open-hand", "close-hand")));
    browser.click("Bend your wrist back");
    user.shorten(3, 1.5);
    browser.press("Start");
    browser.awaitText(".prompt", "Hold it steady");
    browser.look("prompt");
    browser.awaitText(".outcome", "right of your last round");
    browser.awaitText(".advice", "are too much alike");
    assertThat(browser.driver.findElement(By.className("advice")).getText())
        .contains("Make a fist", "Open your hand");
    browser.look("coaching");
    List<String> others = goodLabels("wrist-flexion");

    habits(Map.of());
    browser.press("Record these again");
    browser.awaitText(".prompt", "Hold it steady");
    browser.awaitText(".outcome", "right of your last round");

    assertThat(user.calibration().path("coaching"))
        .noneMatch(one -> one.path("code").asText().equals("alike"));
    assertThat(goodLabels("wrist-flexion")).isNotEmpty().isEqualTo(others);
    user.useIt();
  }

  @Test
  void noRecordingIsLostToAReloadAHiddenTabATokenADeviceOrTheServer() {
    user.shorten(5, 1.5);
    browser.press("Start");

    survives(
        () -> {
          browser.driver.navigate().refresh();
          browser.awaitText(".outcome", "What you have recorded is kept");
          browser.look("unfinished");
          browser.press("Carry on");
        });
    survives(
        () -> {
          String console = browser.driver.getWindowHandle();
          browser.driver.executeCdpCommand("Page.setWebLifecycleState", Map.of("state", "frozen"));
          await().during(Duration.ofSeconds(4)).until(() -> recorded().size(), new Unchanged());
          browser.driver.executeCdpCommand("Page.setWebLifecycleState", Map.of("state", "active"));
          browser.driver.switchTo().newWindow(WindowType.TAB).close();
          browser.driver.switchTo().window(console);
        });
    survives(
        () -> {
          user.replaceToken();
          browser.awaitText("#token", "Your token has expired");
          browser.look("token");
          user.signIn();
        });
    survives(
        () -> {
          user.http().ok("DELETE", "simulators/" + ConsoleUser.ARM, "");
          browser.awaitText(".prompt", "No signal is coming from " + ConsoleUser.ARM);
          browser.look("vanished");
          user.http().ok("POST", "simulators", Map.of());
        });
    survives(
        () -> {
          user.stopSystem();
          browser.awaitText("#offline", "Not live");
          browser.awaitText(".prompt", "The connection is lost");
          browser.look("offline");
          user.startSystemAgain();
          user.http().ok("POST", "simulators", Map.of());
        });

    await()
        .atMost(Duration.ofMinutes(3))
        .until(() -> user.calibration().path("state").asText(), "TRAINED"::equals);
    user.useIt();
  }

  /** Lets it record on, and then checks that a mishap loses none of that and is not the end. */
  private void survives(Runnable mishap) {
    List<String> before = await().until(this::recorded, labels -> !labels.isEmpty());
    mishap.run();
    int after = recorded().size();
    assertThat(await().until(this::recorded, labels -> labels.size() > after)).containsAll(before);
  }

  private List<String> recorded() {
    return goodLabels("");
  }

  private List<String> goodLabels(String gesture) {
    List<String> labels = new ArrayList<>();
    for (JsonNode one : user.calibration().path("repetitions")) {
      if (one.path("quality").asText().equals("GOOD")
          && one.path("gesture").asText().contains(gesture)) {
        labels.add(one.path("labelId").asText());
      }
    }
    return labels;
  }

  private void habits(Map<String, Object> habits) {
    user.http().ok("PUT", "simulators/" + ConsoleUser.ARM, Map.of("habits", habits));
  }

  /** Holds for a value that equals the one before. */
  private static final class Unchanged implements Predicate<Integer> {
    private int last = -1;

    @Override
    public boolean test(Integer value) {
      boolean same = value == last;
      last = value;
      return same;
    }
  }
}
