package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.recordings.Recording;
import io.myostream.recordings.Span;
import io.myostream.recordings.simulator.SimulatedDataset;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** A person at the console of a new system, with access control on. The signal is simulated. */
@SideBySide
@Order(1) // The longest class starts first, so that it does not end alone.
class ConsoleIT {
  private static final String DEVICE = "<img src=x onerror=alert(1)>";

  private ConsoleUser user;
  private Browser browser;
  private Http http;

  @Test
  void fromAnEmptySystemToATargetTestAndBackToNothing(@TempDir Path folder) throws Exception {
    try (ConsoleUser opened = new ConsoleUser(folder)) {
      user = opened;
      browser = user.browser;
      http = user.http();
      browser.type("[name=name]", "Ada's; arm");
      browser.awaitText("pre", "./myostream connect serial:/dev/ttyUSB0 '--device=Ada'\\''s; arm'");
      assertThat(browser.errors()).allMatch(error -> error.contains("401"));
      browser.look("empty");

      calibrate();
      reachTargets();
      watch();
      pauseAndTune();
      trainAndRollBack(folder);
      listAFleet();
      assertThat(browser.errors()).isEmpty();
      reportAndErase(folder);

      browser.view("Devices");
      user.stopSystem();
      browser.awaitText("#offline", "Not live");
    }
  }

  private void calibrate() {
    user.connectAndFit();
    browser.look("calibrate");
    Stream.of("Make a fist", "Open your hand").forEach(browser::click);
    user.shorten(3, 1.5);
    browser.press("Start");
    browser.awaitText(".prompt", "Hold it steady");
    browser.awaitText(".outcome", "right of your last round");
    browser.click("Details");
    browser.awaitText(".confusion", "Bend your wrist in");
    browser.look("calibrated");
    user.useIt();
  }

  private void watch() {
    browser.view("Start");
    browser.awaitText(".steps", "You have finished a target test");
    browser.look("started");
    browser.click("Go to your device");
    for (String gesture : List.of("Bend your wrist back", "Relax", "Bend your wrist in")) {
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
    int labels = http.get("/api/v1/labels").json().size();
    browser.press("That was wrong");
    browser.press("Nothing at all");
    browser.awaitText("main", "Noted as no gesture");
    assertThat(http.get("/api/v1/labels").json())
        .hasSize(labels + 1)
        .anyMatch(label -> label.path("gesture").asText().equals(Span.BACKGROUND));
  }

  private void pauseAndTune() {
    browser.press("Pause");
    browser.awaitText(".pause-bar", "Paused");
    browser.awaitText(".decision", "Relax");
    browser.press("Resume");
    browser.press("Resume it");
    browser.awaitText(".pause-bar", "Awake");

    browser.driver.findElement(By.name("response")).sendKeys(Keys.ARROW_LEFT);
    browser.click("Use this");
    browser.click("Go ahead");
    browser.awaitText("main", "Changed.");
    browser.click("Move axes with gestures");
    browser.click("Fill in the usual pairs");
    browser.click("Use these axes");
    browser.click("Go ahead");
    browser.awaitText(".decision-text .bars", "wrist");
    JsonNode control = http.get("/api/v1/deployments").json().at("/0/control");
    assertThat(control.path("rejection").asText()).isEqualTo("0.7");
    assertThat(control.path("axis.wrist").asText()).isEqualTo("wrist-extension - wrist-flexion");
    Stream.of("All settings", "Sensors, spectrum and probabilities").forEach(browser::click);
    browser.look("settings");
  }

  private void reportAndErase(Path folder) throws IOException {
    browser.view("Wearers");
    browser.awaitText("main", ConsoleUser.ARM);
    browser.look("wearers");
    browser.click(ConsoleUser.NAME);
    browser.awaitText("h1", ConsoleUser.NAME);
    browser.awaitText("main", "gestures, simulated");
    browser.look("wearer");
    browser.driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
    browser.look("printed");
    browser.driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));

    Path downloads = Files.createDirectory(folder.resolve("downloads"));
    browser.driver.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", downloads.toString()));
    browser.click("Export everything");
    File[] saved =
        await()
            .until(
                () -> downloads.toFile().listFiles((in, name) -> name.endsWith(".zip")),
                found -> found.length == 1);
    try (ZipFile zip = new ZipFile(saved[0])) {
      assertThat(zip.stream().map(ZipEntry::getName))
          .contains("history.json")
          .anyMatch(name -> name.endsWith(".onnx"))
          .anyMatch(name -> name.endsWith(".csv"));
    }

    browser.click("Erase everything");
    browser.click("Erase it all");
    browser.awaitText("main", "and the history are erased");
    assertThat(user.history().path("status").asInt()).isEqualTo(404);
  }

  private void reachTargets() {
    browser.press("Try it on targets");
    JsonNode test = user.reachTargets("try");
    assertThat(test.path("targets").asInt()).isEqualTo(8);
    assertThat(test.path("completion").asDouble()).isPositive();
    assertThat(user.history().at("/calibrations/0/score").asDouble()).isGreaterThan(0.7);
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
            import('./console/age.js').then(({ LatestOutputs }) => {
              const latest = new LatestOutputs();
              latest.accept({ type: 'tick', serverMicros: 9e6 }, 0);
              latest.accept({ type: 'gesture', state: 'OK', decidedAtMicros: 9.1e6, expiresAtMicros: 9.45e6 }, 400);
              arguments[0]([440, 460].map((ms) => latest.get('gesture', ms) !== null).join(' '));
            })\
            """);
    assertThat(steering).isEqualTo("true false");
  }

  private void trainAndRollBack(Path folder) throws IOException {
    Recording recording = new SimulatedDataset(1, 8, 1000).load("simulated-1").get(1);
    Path file =
        Files.write(
            Files.createDirectories(folder.resolve("upload")).resolve("session.csv"),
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
    browser.awaitText("form:has(input[type=file][accept*='.edf'])", "Or a folder");
    browser.driver.findElement(By.name("folder")).sendKeys(file.getParent().toString());
    browser.type("input[name=subject]", "<i>Bo</i>");
    browser.click("See how it reads");
    browser.awaitText("main", "Enter the rate under");
    assertThat(browser.errors()).allMatch(error -> error.contains("400"));
    browser.click("How to read the files");
    browser.type("[name=rate]", "1000");
    browser.click("See how it reads");
    browser.awaitText("main", "20 labelled");
    browser.look("upload");
    assertThat(http.get("/api/v1/subjects").json()).hasSize(1);
    browser.click("Keep these recordings");
    browser.awaitText("main", "Kept 1 recording of <i>Bo</i>");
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

    // A model that lacks the gestures of the device's axis would be refused.
    http.ok(
        "PUT",
        "deployments/simulated-arm-1",
        Map.of("control", Collections.singletonMap("axis.wrist", null)));
    browser.click("Its model");
    browser.type("[list=device-names]", "simulated-arm-1");
    browser.click("Deploy");
    browser.awaitText("#question", ConsoleUser.NAME);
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
    user.open(
        "device/"
            + http.ok("POST", "simulators", Map.of("channels", 64)).path("deviceId").asText());
    browser.click("Make a fist");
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
