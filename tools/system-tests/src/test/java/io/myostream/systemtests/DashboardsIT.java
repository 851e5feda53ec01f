package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the dashboards show for made-up series. Prometheus's promtool evaluates their queries. */
@SideBySide
class DashboardsIT {
  static final List<JsonNode> DASHBOARDS =
      Stream.of("pipeline", "quality", "training")
          .map(name -> Program.ROOT.resolve("helm/dashboards/" + name + ".json"))
          .map(file -> Program.unchecked(() -> Program.JSON.readTree(file.toFile())))
          .toList();

  @TempDir Path folder;

  private static Stream<JsonNode> panels(String type) {
    return DASHBOARDS.stream()
        .flatMap(dashboard -> dashboard.path("panels").valueStream())
        .filter(panel -> panel.path("type").asText().equals(type));
  }

  private static JsonNode panel(String type, String title) {
    return panels(type)
        .filter(one -> one.path("title").asText().equals(title))
        .findFirst()
        .orElseThrow();
  }

  /** A series' own setting, or else the panel's. */
  private static JsonNode setting(JsonNode panel, String series, String name) {
    return panel
        .at("/fieldConfig/overrides")
        .valueStream()
        .filter(override -> override.at("/matcher/options").asText().equals(series))
        .flatMap(override -> override.path("properties").valueStream())
        .filter(property -> property.path("id").asText().equals(name))
        .map(property -> property.path("value"))
        .findFirst()
        .orElse(panel.at("/fieldConfig/defaults/" + name));
  }

  /**
   * Requires a panel's first query to give these values, by their labels, after an hour.
   *
   * @param series values in promtool's notation, one every 15 s
   */
  private void assertShows(JsonNode panel, Map<String, String> series, Map<String, Number> expected)
      throws IOException {
    ObjectNode file = Program.JSON.createObjectNode();
    file.putArray("rule_files").add(Program.ROOT.resolve("helm/alerts/rules.yaml").toString());
    ObjectNode test = file.putArray("tests").addObject().put("interval", "15s");
    series.forEach(
        (name, values) ->
            test.withArray("input_series")
                .addObject()
                .put("series", "myostream_" + name)
                .put("values", values));
    ObjectNode query =
        test.putArray("promql_expr_test")
            .addObject()
            .put(
                "expr",
                panel
                    .at("/targets/0/expr")
                    .asText()
                    .replace("$__rate_interval", "1m")
                    .replace("$__range", "30m"))
            .put("eval_time", "3605s");
    expected.forEach(
        (labels, value) ->
            query
                .withArray("exp_samples")
                .addObject()
                .put("labels", labels)
                .putPOJO("value", value));
    Program.JSON.writeValue(folder.resolve("test.json").toFile(), file);
    try (Program promtool =
        Program.outside("/usr/bin/promtool", "test", "rules", folder.resolve("test.json"))) {
      assertThat(promtool.exitCode()).as(() -> promtool.out() + promtool.err()).isZero();
    }
  }

  @Test
  void everyDashboardStartsWithTheSameRowThatSaysWhatIsWrong() {
    List<List<JsonNode>> rows =
        DASHBOARDS.stream()
            .map(
                dashboard ->
                    dashboard
                        .path("panels")
                        .valueStream()
                        .filter(panel -> panel.at("/gridPos/y").asInt() == 0)
                        .<JsonNode>map(panel -> panel.<ObjectNode>deepCopy().without("id"))
                        .toList())
            .distinct()
            .toList();

    assertThat(rows).hasSize(1);
    assertThat(rows.get(0))
        .map(panel -> panel.path("title").asText())
        .contains("Services up", "Alerts firing");
  }

  @Test
  void everyTileShowsThePresentAndHasNoColourWithoutAValue() {
    assertThat(panels("stat"))
        .isNotEmpty()
        .allSatisfy(
            tile -> {
              assertThat(tile.path("targets")).allMatch(query -> query.path("instant").asBoolean());
              assertThat(tile.at("/options/reduceOptions/calcs/0").asText()).isEqualTo("last");
              assertThat(setting(tile, "", "color").path("mode").asText()).isEqualTo("thresholds");
              assertThat(setting(tile, "", "thresholds").path("steps").findValuesAsText("color"))
                  .hasSizeGreaterThan(1)
                  .startsWith("text");
              assertThat(setting(tile, "", "mappings").at("/0/options/match").asText())
                  .isEqualTo("null+nan");
            });
  }

  @ParameterizedTest
  @CsvSource({
    "Services up, window, 0, red",
    "Services up, window, 2, green",
    "Alerts firing, LoopStalled, 1, red",
    "Decisions that are OK, '', 0.5, red",
    "Decisions that are OK, '', 0.99, green",
    "Devices with a bad signal, '', 1, red",
    "Fullest disk, '', 0.95, red",
    "Jobs ended, FAILED, 1, red",
    "Jobs ended, FAILED, 0, text"
  })
  void aTilesColourSaysHowBadItsValueIs(String title, String series, double value, String colour) {
    assertThat(
            setting(panel("stat", title), series, "thresholds")
                .path("steps")
                .valueStream()
                .filter(
                    step -> step.path("value").isNull() || step.path("value").asDouble() <= value)
                .map(step -> step.path("color").asText()))
        .last()
        .isEqualTo(colour);
  }

  @ParameterizedTest
  @CsvSource({
    "Devices by state, BAD_SIGNAL",
    "Rejections, BAD_SIGNAL",
    "Jobs, FAILED",
    "Trials, FAILED",
    "Labels, FAILED"
  })
  void aBadStateIsDrawnRed(String title, String state) {
    assertThat(setting(panel("timeseries", title), state, "color").path("fixedColor").asText())
        .isEqualTo("red");
  }

  @Test
  void aServiceThatHasGoneCountsAsNoneAndItsAlertIsNamed() throws IOException {
    Map<String, String> ingestGone =
        Map.of(
            "ingest_frames_total", "0x200 stale",
            "window_frames_total", "0x250",
            "inference_changes_total", "0x250",
            "training_jobs_running", "0x250",
            "console_sockets", "0x250");
    Map<String, String> allUp = new HashMap<>(ingestGone);
    allUp.put("ingest_frames_total", "0x250");

    assertShows(panel("stat", "Services up"), ingestGone, Map.of("{}", 0));
    assertShows(
        panel("stat", "Alerts firing"), ingestGone, Map.of("{alertname=\"ServiceMissing\"}", 1));
    assertShows(panel("stat", "Alerts firing"), allUp, Map.of("{alertname=\"none\"}", 0));
  }

  @Test
  void onlyTheLoopsThatAreStalledAreNamed() throws IOException {
    JsonNode tile = panel("stat", "Stalled loops");

    assertShows(
        tile,
        Map.of("loop_stalled{loop=\"a\"}", "0x250", "loop_stalled{loop=\"b\"}", "1x250"),
        Map.of("{loop=\"b\"}", 1));
    assertShows(tile, Map.of("loop_stalled{loop=\"a\"}", "0x250"), Map.of("{loop=\"none\"}", 0));
    assertShows(tile, Map.of(), Map.of());
  }

  @Test
  void theLagIsUnknownWhileOneOfItsConsumersIsAway() throws IOException {
    assertShows(
        panel("stat", "Lag"), Map.of("consumer_lag_records{topic=\"frames\"}", "0x250"), Map.of());
  }

  @Test
  void oneJobCountsAsOne() throws IOException {
    assertShows(
        panel("stat", "Jobs ended"),
        Map.of("training_jobs_total{state=\"FAILED\"}", "0x200 1x50"),
        Map.of("{state=\"FAILED\"}", 1));
  }

  @Test
  void aLegendLeavesOutWhatIsZero() throws IOException {
    assertShows(
        panel("timeseries", "Devices by state"),
        Map.of(
            "inference_devices{state=\"OK\"}",
            "3x250",
            "inference_devices{state=\"LOST\"}",
            "0x250"),
        Map.of("{state=\"OK\"}", 3));
  }
}
