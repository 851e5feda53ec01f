package io.myostream.systemtests;

import static io.myostream.systemtests.SharedSystem.HTTP;
import static io.myostream.systemtests.SharedSystem.SYSTEM;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.signal.Signal;
import io.myostream.standalone.EmbeddedBroker;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dashboards and alerts, against Prometheus itself. */
class MonitoringIT {
  private static final Path ALERTS = Program.ROOT.resolve("helm/alerts");

  private static List<String> found(String pattern, Path file) {
    return Pattern.compile(pattern)
        .matcher(Program.unchecked(() -> Files.readString(file)))
        .results()
        .map(match -> match.group(1))
        .distinct()
        .toList();
  }

  /** A query that hides what is 0 must have data without that filter. */
  private static boolean hasData(Http prometheus, String query) {
    JsonNode result =
        prometheus
            .get(
                "/api/v1/query?query="
                    + URLEncoder.encode(
                        query
                            .replaceAll("\\$__(rate_interval|range)", "1m")
                            .replaceFirst(" > 0$", ""),
                        UTF_8))
            .json()
            .at("/data/result");
    return !result.isEmpty()
        && result.valueStream().noneMatch(series -> series.at("/value/1").asText().equals("NaN"));
  }

  @Test
  void everyQueryOfEveryDashboardAndEveryMetricOfAnAlertHasData(@TempDir Path folder)
      throws Exception {
    Set<String> waiting =
        new TreeSet<>(found("(myostream_\\w+(\\{.*?})?)", ALERTS.resolve("rules.yaml")));
    DashboardsIT.DASHBOARDS.forEach(
        dashboard -> waiting.addAll(dashboard.findValuesAsText("expr")));
    // This system has no MQTT broker. The MQTT tests read that gauge.
    waiting.remove("myostream_mqtt_connected");
    assertThat(waiting).hasSizeGreaterThan(40);
    Path config =
        Files.writeString(
            folder.resolve("prometheus.yml"),
            "global: {evaluation_interval: 1s}\nrule_files: ['%s']\nscrape_configs: [{job_name: emg, scrape_interval: 500ms, metrics_path: /q/metrics, static_configs: [{targets: ['%s']}]}]"
                .formatted(ALERTS.resolve("rules.yaml"), URI.create(SYSTEM.url()).getAuthority()));
    String address = "127.0.0.1:" + EmbeddedBroker.freePort();
    try (Program server =
        Program.outside(
            "/usr/bin/prometheus",
            "--config.file=" + config,
            "--storage.tsdb.path=" + folder.resolve("data"),
            "--web.listen-address=" + address)) {
      SharedSystem.importAs("watched");
      String model = SharedSystem.train("watched", "{}");
      String device = HTTP.ok("POST", "simulators", Map.of()).path("deviceId").asText();
      HTTP.ok("PUT", "deployments/" + device, Map.of("modelId", model, "shadowModelId", model));
      HTTP.ok("PUT", "simulators/" + device, Map.of("gesture", SimulatedArm.GESTURES.get(1)));
      server.awaitThat(() -> server.err().contains("ready to receive"));
      Signal samples = new SimulatedArm(1, 1, 8, 1000).next(20);

      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () -> {
                HTTP.ok("POST", "frames", Armband.frame("over-http", "s", 0, samples, 1000, 0));
                waiting.removeIf(query -> hasData(new Http("http://" + address), query));
                assertThat(waiting).isEmpty();
              });
      HTTP.ok("DELETE", "simulators/" + device, "");
      assertThat(HTTP.get("/q/metrics").body())
          .doesNotContain(device, "over-http", "watched", model);
    }
  }

  @Test
  void eachAlertFiresAndStaysQuietAndSaysWhatToDo() throws IOException {
    try (Program promtool =
        Program.outside("/usr/bin/promtool", "test", "rules", ALERTS.resolve("rules.test.yaml"))) {
      assertThat(promtool.exitCode()).as(() -> promtool.out() + promtool.err()).isZero();
    }
    List<String> alerts = found("alert: (\\w+)", ALERTS.resolve("rules.yaml"));
    assertThat(found("alertname: (\\w+)\\s+exp_alerts: \\[]", ALERTS.resolve("rules.test.yaml")))
        .isNotEmpty()
        .isEqualTo(alerts);
    assertThat(found("alertname: (\\w+)\\s+exp_alerts:\\s+-", ALERTS.resolve("rules.test.yaml")))
        .isEqualTo(alerts);
    assertThat(found("### (\\w+)", Program.ROOT.resolve("docs/monitoring.md")))
        .map(String::toLowerCase)
        .isEqualTo(found("runbook_url: docs/monitoring.md#(\\w+)", ALERTS.resolve("rules.yaml")));
  }
}
