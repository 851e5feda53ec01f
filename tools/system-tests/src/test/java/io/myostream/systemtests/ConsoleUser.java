package io.myostream.systemtests;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.schemas.access.Grant;
import io.myostream.schemas.access.Role;
import io.myostream.schemas.access.TokenFile;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;

/** A person at the console of a new system, with access control on. The signal is simulated. */
final class ConsoleUser implements AutoCloseable {
  static final String NAME = "<b>Ada</b> O'Neil \"阿达\"";
  static final String ARM = "simulated-arm-1";

  final Browser browser;
  private final Path folder;
  private RunningSystem system;
  private String token;

  ConsoleUser(Path folder) {
    this.folder = folder;
    browser = new Browser();
    try {
      replaceToken();
      system =
          RunningSystem.start(folder.resolve("data"), "--tokens", folder.resolve("tokens.json"));
      browser.driver.get(system.url());
      signIn();
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /** Makes a new token the only valid one. */
  void replaceToken() {
    token = TokenFile.newToken();
    Program.unchecked(
        () -> {
          TokenFile.EMPTY
              .with(token, new Grant("tester", Role.OPERATOR, List.of()))
              .write(folder.resolve("tokens.json"));
          return token;
        });
  }

  void signIn() {
    browser.type("dialog input", token);
    browser.click("Sign in");
  }

  Http http() {
    return system.http().as(token);
  }

  void open(String view) {
    browser.driver.get(system.url() + "/#/" + view);
  }

  void stopSystem() {
    system.close();
  }

  void startSystemAgain() {
    system =
        RunningSystem.startOn(
            URI.create(system.url()).getPort(),
            folder.resolve("data"),
            "--tokens",
            folder.resolve("tokens.json"));
  }

  /** Goes through the first two steps, to the calibration's form. */
  void connectAndFit() {
    browser.press("Use a simulated device");
    browser.awaitText(".steps", ARM + " is sending signal");
    browser.awaitText(".steps", "Relax your hand, then make a fist");
    browser.look("fit");
    browser.press("Make the simulated arm squeeze");
    browser.awaitText(".steps", "The sensors feel your muscles");
    browser.press("Calibrate");
    browser.choose("device", ARM);
    browser.type("[name=subject]", NAME);
  }

  /** Chooses few and short prompts. */
  void shorten(int repetitions, double holdSeconds) {
    browser.click("More options");
    Map.of("repetitions", repetitions, "holdSeconds", holdSeconds, "restSeconds", 1.1)
        .forEach((name, value) -> browser.type("[name=" + name + "]", value.toString()));
  }

  /** Deploys the calibration's model. A busy machine must not make its decisions late. */
  void useIt() {
    browser.press("Use it");
    browser.press("Go ahead");
    browser.awaitText(".outcome", "It is in use");
    http().control(ARM, Controls.NO_TIMEOUTS);
  }

  /** Lets the simulated arm do a whole target test, and returns what was stored of it. */
  JsonNode reachTargets(String picture) {
    browser.click("Let it aim by itself");
    browser.press("Start");
    browser.awaitText("main", "Completion rate");
    browser.look(picture);
    await()
        .atMost(Duration.ofMinutes(3))
        .pollInSameThread()
        .until(
            () ->
                browser
                    .driver
                    .findElement(By.tagName("main"))
                    .getText()
                    .contains("Finished, and kept"));
    return history().path("targetTests").get(0);
  }

  JsonNode history() {
    return http()
        .get(
            "/api/v1/wearers/"
                + URLEncoder.encode(NAME, StandardCharsets.UTF_8).replace("+", "%20"))
        .json();
  }

  JsonNode calibration() {
    return http()
        .get(
            "/api/v1/calibrations/"
                + http().get("/api/v1/calibrations").json().at("/0/id").asText())
        .json();
  }

  @Override
  public void close() {
    try (browser) {
      if (system != null) {
        system.close();
      }
    }
  }
}
