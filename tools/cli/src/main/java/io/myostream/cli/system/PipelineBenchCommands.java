package io.myostream.cli.system;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.benchmarks.Workload;
import io.myostream.benchmarks.ingest.IngestBenchmark;
import io.myostream.benchmarks.ingest.Mosquitto;
import io.myostream.benchmarks.load.MostDevices;
import io.myostream.benchmarks.system.CpuBenchmark;
import io.myostream.benchmarks.system.PipelineBenchmark;
import io.myostream.benchmarks.system.ReplicasBenchmark;
import io.myostream.benchmarks.system.Spread;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.learning.model.Models;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The benchmarks that run the broker and the services apart, or bring frames in another way. */
abstract class PipelineBenchCommands {
  static final String MODEL_HELP = "The devices' model (default: ${DEFAULT-VALUE}).";
  static final String STARTING =
      "Starting Kafka and the services. Their topics may take some GB of temporary disk.";

  @Mixin Output output;

  @Command(
      description =
          "Processor time, latency and capacity, beside a bare relay and a Streams DSL build (14"
              + " min).")
  void pipeline(
      @Option(names = "--brief", description = "Run the comparison on lda only.") boolean brief)
      throws IOException {
    output.note(STARTING);
    PipelineBenchmark.Result result =
        PipelineBenchmark.run(BenchedSystem.APART, brief, output::note);
    output.result(
        result,
        () -> {
          output.table(
              "Pipeline,Workload,p50 ms,p99 ms,Most devices,Wrong gestures",
              result.rows(),
              row ->
                  List.of(
                      row.pipeline(),
                      row.workload(),
                      Text.fixed(row.latency().p50Ms(), 2),
                      Text.fixed(row.latency().p99Ms(), 2),
                      row.devicesByRound().isEmpty() ? "" : row.devices(),
                      row.latency().wrong()));
          output.line(
              "Latency is at 100 devices. The most devices are those held with p99 under 100 ms.");
          output.line("");
          print(result.costs(), CpuBenchmark.DEVICES);
          output.line("");
          JsonNode ratios = Output.tree(result);
          output.table(
              "Ratio,Value,Over the rounds",
              result.spreads().entrySet(),
              one ->
                  List.of(
                      one.getKey(),
                      times(ratios.path(one.getKey()).asDouble()),
                      range(one.getValue(), 2)));
        });
  }

  @Command(
      description =
          "Processor time for a frame, beside the relay's: the short form of pipeline, for tuning"
              + " (4 min).")
  void cpu(
      @Option(
              names = "--model",
              paramLabel = "NAME",
              defaultValue = "lda",
              description = MODEL_HELP)
          String model,
      @Option(
              names = "--devices",
              paramLabel = "N",
              defaultValue = "" + CpuBenchmark.DEVICES,
              description = "How many (default: ${DEFAULT-VALUE}).")
          int devices,
      @Option(names = "--wide", description = "Send 64 channels at 2 kHz, in place of 8 at 200 Hz.")
          boolean wide)
      throws IOException {
    requireDevices(devices);
    Workload workload = new Workload(Models.named(model).name(), wide ? 64 : 8, wide ? 2000 : 200);
    output.note(STARTING);
    CpuBenchmark.Result result =
        CpuBenchmark.run(BenchedSystem.APART, workload, devices, output::note);
    output.result(
        result,
        () -> {
          print(result.costs(), devices);
          output.line(
              "We take "
                  + times(result.cpuVsRelay())
                  + " the relay's time ("
                  + range(result.spread(), 2)
                  + " over the rounds).");
        });
  }

  @Command(description = "How two replicas share the work, and what their memory follows (4 min).")
  void replicas() throws IOException {
    output.note(STARTING);
    List<ReplicasBenchmark.Row> rows = ReplicasBenchmark.run(BenchedSystem.APART, output::note);
    output.result(
        Map.of("rows", rows),
        () ->
            output.table(
                "Stage,Replica,Frames,Gestures,Cores,Sessions,Models,Live heap MB",
                rows,
                row ->
                    List.of(
                        row.stage(),
                        row.replica(),
                        Text.percent(row.frameShare()),
                        Text.percent(row.gestureShare()),
                        Text.fixed(row.cores(), 2),
                        row.sessions(),
                        row.models(),
                        Text.fixed(row.liveHeapMb(), 1))));
  }

  @Command(description = "Latency and processor time over Kafka, HTTP, WebSocket and MQTT (4 min).")
  void ingest() throws IOException {
    output.note(STARTING);
    List<IngestBenchmark.Row> rows;
    try (Mosquitto mqtt = Mosquitto.startIfInstalled()) {
      List<String> options = new ArrayList<>(BenchedSystem.FIXED_HEAP);
      if (mqtt == null) {
        output.note("To measure MQTT too, install Mosquitto.");
      } else {
        options.add("-Dmyostream.mqtt.url=mqtt://127.0.0.1:" + mqtt.port());
      }
      try (BenchedSystem system = new BenchedSystem(options)) {
        rows = IngestBenchmark.run(system, mqtt, output::note);
      }
    }
    output.result(
        Map.of("rows", rows),
        () ->
            output.table(
                "Way in,p50 ms,p99 ms,µs a frame,Over the rounds,Missing,Wrong",
                rows,
                row ->
                    List.of(
                        row.way(),
                        Text.fixed(row.latency().p50Ms(), 1),
                        Text.fixed(row.latency().p99Ms(), 1),
                        Math.round(row.cpuMicros().median()),
                        range(row.cpuMicros(), 0),
                        row.latency().missing(),
                        row.latency().wrong())));
  }

  private void print(List<CpuBenchmark.Cost> costs, int devices) {
    output.table(
        "Pipeline,Workload,µs,Over the rounds,Broker's µs,Requests,Context switches,Bytes"
            + " allocated",
        costs,
        cost ->
            List.of(
                cost.pipeline(),
                cost.workload(),
                Text.fixed(cost.cpuMicros().median(), 1),
                range(cost.cpuMicros(), 1),
                Text.fixed(cost.brokerCpuMicros(), 1),
                Text.fixed(cost.requests(), 2),
                Text.fixed(cost.contextSwitches(), 2),
                Math.round(cost.allocatedBytes())));
    output.line(
        "These are for one frame at "
            + devices
            + " devices, in the broker and the pipeline together.");
  }

  static void requireDevices(int devices) {
    if (devices < 1 || devices > MostDevices.CEILING) {
      throw new IllegalArgumentException(
          "--devices must be 1 to " + MostDevices.CEILING + ", got " + devices);
    }
  }

  private static String range(Spread spread, int decimals) {
    return Text.fixed(spread.min(), decimals) + " to " + Text.fixed(spread.max(), decimals);
  }

  static String times(double ratio) {
    return Text.fixed(ratio, 2) + " x";
  }
}
