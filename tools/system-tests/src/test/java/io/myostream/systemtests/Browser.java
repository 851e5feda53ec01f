package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.awaitility.core.ConditionTimeoutException;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium, found on the PATH. The test is skipped without it. */
final class Browser implements AutoCloseable {
  private static final int MAX_TABS = 80;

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
    try {
      await(what)
          .pollInterval(Duration.ofMillis(200))
          .pollInSameThread()
          .ignoreExceptionsInstanceOf(WebDriverException.class)
          .untilAsserted(work::run);
    } catch (ConditionTimeoutException e) {
      throw new AssertionError(
          "the page shows: " + driver.findElement(By.tagName("body")).getText(), e);
    }
  }

  /** Clicks the first visible button, link, label or summary with this text, once it can be. */
  void click(String text) {
    eventually(
        text,
        () -> {
          WebElement control = control(text);
          driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", control);
          control.click();
        });
  }

  /** Reaches that control with the Tab key, and presses Enter. */
  void press(String text) {
    eventually(
        text,
        () -> {
          WebElement control = control(text);
          for (int tabs = 0;
              tabs < MAX_TABS && !driver.switchTo().activeElement().equals(control);
              tabs++) {
            new Actions(driver).sendKeys(Keys.TAB).perform();
          }
          assertThat(driver.switchTo().activeElement()).isEqualTo(control);
          new Actions(driver).sendKeys(Keys.ENTER).perform();
        });
  }

  private WebElement control(String text) {
    Object found =
        driver.executeScript(
            """
            return [...(document.querySelector('dialog[open]') ?? document.querySelector('main'))
              .querySelectorAll('button:enabled, a, label, summary')]
              .find((one) => one.textContent.trim() === arguments[0] && one.checkVisibility() && !one.closest('[inert]'))\
            """,
            text);
    assertThat(found).as(text).isNotNull();
    return (WebElement) found;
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

  /**
   * Checks that the view is accessible and fits a phone and a desktop, and leaves a picture of
   * each.
   */
  void look(String name) {
    for (int width : new int[] {390, 1280}) {
      driver.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of(
              "width",
              width,
              "height",
              width == 390 ? 1500 : 1000,
              "deviceScaleFactor",
              1,
              "mobile",
              false));
      driver.executeScript("scrollTo(0, 0)");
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
    assertThat(accessibilityFaults()).as("axe-core on " + name).isEmpty();
  }

  private String accessibilityFaults() {
    if (driver.executeScript("return typeof axe").equals("undefined")) {
      driver.executeScript(
          Program.unchecked(
              () -> {
                try (InputStream script = Browser.class.getResourceAsStream("/axe.min.js")) {
                  return new String(script.readAllBytes(), StandardCharsets.UTF_8);
                }
              }));
    }
    return (String)
        driver.executeAsyncScript(
            """
            axe.run({ resultTypes: ['violations'], preload: false }).then(({ violations }) => arguments[0](violations
              .filter((one) => ['serious', 'critical'].includes(one.impact))
              .map((one) => `${one.id}: ${one.nodes.map((node) => node.html).join(' ')}`).join('\\n')))\
            """);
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
