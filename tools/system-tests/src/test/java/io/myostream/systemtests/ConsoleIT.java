package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.myostream.recordings.Recording;
import io.myostream.recordings.simulator.SimulatedDataset;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.myostream.schemas.access.TokenFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** A person at the console of a new system, with access control on. The signal is simulated. */
@SideBySide
@Order(1) // The longest class starts first, so that it does not end alone.
class ConsoleIT {
  private static final String WEARER = "<b>Ada</b>";
  private static final String DEVICE = "<img src=x onerror=alert(1)>";

  private Browser browser;
  private RunningSystem system;
  private Http http;

  @Test
  void fromAnEmptySystemToGesturesOnScreen(@TempDir Path folder) throws Exception {
    String token = TokenFile.newToken();
    Path tokens = folder.resolve("tokens.json");
    TokenFile.EMPTY.with(token, new Grant("tester", Role.OPERATOR, List.of())).write(tokens);
    try (Browser opened = new Browser();
        RunningSystem started = RunningSystem.start(folder.resolve("data"), "--tokens", tokens)) {
      browser = opened;
      system = started;
      http = system.http().as(token);
      browser.driver.get(system.url());
      browser.type("dialog input", token);
      browser.click("Sign in");
      browser.awaitText("main", "No device has sent a frame yet");
      assertThat(browser.errors()).allMatch(error -> error.contains("401"));
      browser.look("empty");

      calibrate();
      watch();
      reachTargets();
      trainAndRollBack(folder);
      listAFleet();
      assertThat(browser.errors()).isEmpty();

      system.close();
      browser.awaitText("#offline", "Not live");
    }
  }

  private void calibrate() {
    browser.click("Add a simulated device");
    browser.awaitText("main", "It has no model yet");
    browser.click("Calibrate");
    browser.choose("device", "simulated-arm-1");
    browser.type("[name=subject]", WEARER);
    Stream.of("close-hand", "open-hand").forEach(browser::click);
    Map.of("repetitions", "3", "hold", "1.5", "rest", "1.1")
        .forEach((name, value) -> browser.type("[name=" + name + "]", value));
    browser.look("calibrate");
    browser.click("Start");
    browser.awaitText(".prompt", "Hold it steady");
    browser.look("prompt");
    browser.click("Redo");
    browser.click("Train");
    browser.awaitText(".confusion", "wrist-flexion");
    browser.look("calibrated");
    String id = http.get("/api/v1/calibrations").json().at("/0/id").asText();
    boolean doubtful = !http.get("/api/v1/calibrations/" + id).json().path("warnings").isEmpty();
    browser.click("Deploy");
    if (doubtful) {
      // A model of so few repetitions may have a weak gesture.
      browser.click("Go ahead");
    }
  }

  private void watch() {
    browser.click("Watch it");
    http.control("simulated-arm-1", Controls.NO_TIMEOUTS);
    for (String gesture : List.of("wrist-extension", "rest", "wrist-flexion")) {
      // Each click makes the gesture anew, and a model of two repetitions may miss one.
      await()
          .pollInSameThread()
          .until(
              () -> {
                browser.click(gesture);
                return browser.showsWithin(Duration.ofSeconds(3), ".decision", gesture);
              });
    }
    browser.look("device");
  }

  private void reachTargets() {
    browser.click("Try it");
    browser.click("Let it aim by itself");
    browser.click("Start");
    browser.awaitText("main", "bit/s");
    browser.look("try");
    // At 0.7 a second the cursor passes through a ring from 0.375 to 0.625, comes back and stays.
    Object scores =
        browser.driver.executeAsyncScript(
            """
            import('./console/fitts.js').then(({ Reach, score }) => {
              const [hit, missed] = [0, 1].map(() => new Reach({ x: 0.5, y: 0, radius: 0.125 }));
              [[1, 0.75], [1, 0.25], [-1, 0.25], [0, 0.25]].forEach(([speed, seconds]) => hit.step([speed, 0], seconds));
              missed.step([0, 0], 15);
              arguments[0](Object.values(score([hit, missed])).map((value) => value.toFixed(3)).join(' '));
            })\
            """);
    assertThat(scores).isEqualTo("0.500 0.600 1.000 1.585");
    // A movement that comes 50 ms before its signal is too old steers for only that long.
    Object steering =
        browser.driver.executeAsyncScript(
            """
            import('./console/age.js').then(({ LatestGesture }) => {
              const latest = new LatestGesture();
              latest.accept({ type: 'tick', serverMicros: 9e6 }, 0);
              latest.accept({ type: 'gesture', state: 'OK', decidedAtMicros: 9.1e6, expiresAtMicros: 9.45e6 }, 400);
              arguments[0]([440, 460].map((ms) => latest.get(ms) !== null).join(' '));
            })\
            """);
    assertThat(steering).isEqualTo("true false");
  }

  private void trainAndRollBack(Path folder) throws IOException {
    Recording recording = new SimulatedDataset(1, 8, 1000).load("simulated-1").get(1);
    Path file =
        Files.write(
            folder.resolve("session.csv"),
            Stream.concat(
                    Stream.of("a,b,c,d,e,f,g,h,label"),
                    IntStream.range(0, 30_000)
                        .mapToObj(
                            i ->
                                IntStream.range(0, 8)
                                        .mapToObj(
                                            c -> Math.round(recording.signal().channel(c)[i]) + ",")
                                        .collect(Collectors.joining())
                                    + (i % 3000 < 1000 ? "rest" : "<i>" + i / 3000 % 5 + "</i>")))
                .toList());
    browser.view("Training");
    browser.awaitText("select[name=strategy]", "bayes");
    browser.awaitText("form:has(input[type=file][accept*='.edf'])", "Upload recordings");
    browser.driver.findElement(By.cssSelector("[type=file]")).sendKeys(file.toString());
    browser.type("input[name=subject]", "<i>Bo</i>");
    browser.type("[name=rate]", "1000");
    browser.click("Upload");
    browser.awaitText("main", "8 channels at 1000 Hz, 20 labelled");
    for (String settings : List.of("epochs=10000 patience=0", "epochs=8")) {
      browser.choose("subject", "<i>Bo</i>");
      browser.choose("model", "mlp");
      browser.type("[name=settings]", settings);
      browser.click("Train");
      if (settings.contains("patience")) {

        browser.awaitText("main", "network, epoch");
        browser.click("Cancel");
        browser.awaitText("h2", "Cancelled");
      }
    }
    browser.awaitText(".confusion", "<i>3</i>");
    browser.look("training");
    String console = browser.driver.getWindowHandle();
    browser.click("Open the report");
    browser
        .driver
        .switchTo()
        .window(
            browser.driver.getWindowHandles().stream()
                .filter(handle -> !handle.equals(console))
                .findFirst()
                .orElseThrow());
    browser.awaitText("body", "mlp for <i>Bo</i>");
    browser.look("report");
    browser.driver.close();
    browser.driver.switchTo().window(console);

    browser.click("Its model");
    browser.type("[list=device-names]", "simulated-arm-1");
    browser.click("Deploy");
    browser.awaitText("#warnings", WEARER);
    browser.look("warning");
    browser.click("Leave it as it is");
    browser.awaitText(".notice", "Nothing was changed");
    assertThat(http.get("/api/v1/deployments").json().at("/0/previousModelIds")).isEmpty();
    browser.click("Deploy");
    browser.click("Go ahead");
    browser.click("Roll back");
    browser.click("Go ahead");
    browser.awaitText(".notice", "serves simulated-arm-1 again");
    browser.driver.findElements(By.cssSelector("[type=checkbox]")).get(1).click();
    browser.awaitText("main", "Comparison");
    browser.look("models");
  }

  private void listAFleet() {
    browser.driver.get(
        system.url()
            + "/#/device/"
            + http.ok("POST", "simulators", Map.of("channels", 64)).path("deviceId").asText());
    browser.click("close-hand");
    browser.awaitText("main", "The level of each channel");
    browser.look("grid");
    Function<String, String> frame =
        id ->
            Program.JSON
                .valueToTree(
                    Map.of(
                        "deviceId",
                        id,
                        "sessionId",
                        "s",
                        "firstSample",
                        0,
                        "sampleRateHz",
                        200,
                        "samples",
                        List.of(List.of(1))))
                .toString();
    http.ok(
        "POST",
        "frames/batch",
        Stream.concat(Stream.of(DEVICE), IntStream.range(0, 997).mapToObj(i -> "ward-" + i))
            .map(frame)
            .toList());
    browser.view("Devices");
    browser.awaitText("main", "Showing 100 of 1000; 2 live");
    browser.look("devices");
    browser.type("[type=search]", "img");
    browser.awaitText("main", "Showing 1 of 1000");
    browser.click(DEVICE);
    browser.awaitText("h1", DEVICE);
    browser.awaitText(".notice", "Not live");
    browser.look("silent");
  }
}
