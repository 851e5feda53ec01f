package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/**
 * Measures the frame rate and the memory of a device's page, with 8 simulated channels and a model.
 * It runs only when it is named; docs/console.md has the command.
 */
class ConsoleBenchmark {
  private static final int MINUTES = Integer.getInteger("minutes", 10);

  /** Counts the frames of one minute, and those of its slowest second. The page draws in each. */
  private static final String ONE_MINUTE =
      """
      const seconds = new Array(60).fill(0);
      const start = performance.now();
      const frame = () => {
        const second = Math.floor((performance.now() - start) / 1000);
        if (second >= 60) return arguments[0]([seconds.reduce((a, b) => a + b) / 60, Math.min(...seconds)]);
        seconds[second]++;
        requestAnimationFrame(frame);
      };
      requestAnimationFrame(frame);\
      """;

  @Test
  void measure(@TempDir Path folder) {
    try (ConsoleUser user = new ConsoleUser(folder)) {
      ChromeDriver page = user.browser.driver;
      user.connectAndFit();
      user.shorten(3, 1.5);
      user.browser.press("Start");
      user.useIt();
      user.browser.click("Watch it");
      user.browser.click("Everyday activity");
      page.manage().timeouts().scriptTimeout(Duration.ofMinutes(2));
      System.out.println("minute  frames/s  slowest second  heap, kB  nodes  listeners");
      for (int minute = 1; minute <= MINUTES; minute++) {
        List<?> frames = (List<?>) page.executeAsyncScript(ONE_MINUTE);
        assertThat(page.findElement(By.tagName("main")).getText())
            .as("a live page")
            .doesNotContain("Not live");
        page.executeCdpCommand("HeapProfiler.collectGarbage", Map.of());
        Number heap =
            (Number) page.executeCdpCommand("Runtime.getHeapUsage", Map.of()).get("usedSize");
        Map<String, Object> dom = page.executeCdpCommand("Memory.getDOMCounters", Map.of());
        System.out.printf(
            "%6d  %8.1f  %14s  %8d  %5s  %9s%n",
            minute,
            ((Number) frames.get(0)).doubleValue(),
            frames.get(1),
            heap.longValue() / 1000,
            dom.get("nodes"),
            dom.get("jsEventListeners"));
      }
    }
  }
}
