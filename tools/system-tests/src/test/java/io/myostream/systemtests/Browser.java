package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.awaitility.core.ConditionTimeoutException;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium, found on the PATH. The test is skipped without it. */
final class Browser implements AutoCloseable {
  final ChromeDriver driver;

  Browser() {
    Optional<File> chromium = Program.onPath("chromium");
    Optional<File> chromedriver = Program.onPath("chromedriver");
    assumeTrue(
        chromium.isPresent() && chromedriver.isPresent(),
        "this test needs chromium and chromedriver on the PATH");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.get())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1280,1000");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    // With the driver named, Selenium does not start the manager that downloads and reports.
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.get()).build(),
            options);
  }

  private void eventually(String what, Runnable work) {
    await(what)
        .pollInterval(Duration.ofMillis(200))
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(work::run);
  }

  /** Clicks the first button, link or label with this text, once it can be. */
  void click(String text) {
    eventually(
        text,
        () ->
            driver
                .findElement(
                    By.xpath(
                        "(//main//*|//dialog//*)[self::button[not(@disabled)] or self::a or"
                            + " self::label][not(ancestor-or-self::*[@hidden])][normalize-space()='"
                            + text
                            + "']"))
                .click());
  }

  void type(String css, String text) {
    eventually(
        css,
        () -> {
          driver.findElement(By.cssSelector(css)).clear();
          driver.findElement(By.cssSelector(css)).sendKeys(text);
        });
  }

  void choose(String name, String value) {
    eventually(
        value,
        () ->
            driver
                .findElement(
                    By.xpath("//select[@name='" + name + "']/option[@value='" + value + "']"))
                .click());
  }

  void awaitText(String css, String text) {
    eventually(
        text, () -> assertThat(driver.findElement(By.cssSelector(css)).getText()).contains(text));
  }

  /** Whether an element's whole text becomes this before it is time to try something else. */
  boolean showsWithin(Duration limit, String css, String text) {
    try {
      await()
          .atMost(limit)
          .pollInSameThread()
          .until(
              () ->
                  driver.executeScript(
                      "return document.querySelector(arguments[0])?.textContent ?? ''", css),
              text::equals);
      return true;
    } catch (ConditionTimeoutException e) {
      return false;
    }
  }

  void view(String name) {
    driver.findElement(By.cssSelector("nav")).findElement(By.linkText(name)).click();
  }

  /** Checks that the view fits a desktop and a tablet, and leaves a picture of each. */
  void look(String name) {
    for (int width : new int[] {768, 1280}) {
      driver.manage().window().setSize(new Dimension(width, width == 768 ? 1400 : 1100));
      driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
      eventually(
          name,
          () ->
              assertThat(
                      driver.executeScript(
                          "return document.documentElement.scrollWidth <= innerWidth"))
                  .isEqualTo(true));
      Program.unchecked(
          () ->
              Files.write(
                  Files.createDirectories(Path.of("target", "screenshots"))
                      .resolve(name + "-" + width + ".png"),
                  driver.getScreenshotAs(OutputType.BYTES)));
    }
    assertThat(driver.findElements(By.cssSelector("b, i, main img")))
        .as("markup from a name")
        .isEmpty();
  }

  List<String> errors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .filter(entry -> entry.getLevel().equals(java.util.logging.Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
