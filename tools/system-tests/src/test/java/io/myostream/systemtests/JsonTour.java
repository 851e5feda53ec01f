package io.myostream.systemtests;

import static io.myostream.systemtests.ReleaseFolder.DEVICE;
import static io.myostream.systemtests.ReleaseFolder.SUBJECT;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.benchmarks.connect.ConnectBenchmark;
import io.myostream.benchmarks.ingest.IngestBenchmark;
import io.myostream.benchmarks.micro.FitBenchmark;
import io.myostream.benchmarks.micro.InferenceBenchmark;
import io.myostream.benchmarks.micro.SignalBenchmark;
import io.myostream.benchmarks.system.AxesBenchmark;
import io.myostream.benchmarks.system.CpuBenchmark;
import io.myostream.benchmarks.system.FleetBenchmark;
import io.myostream.benchmarks.system.PipelineBenchmark;
import io.myostream.benchmarks.system.ReplicasBenchmark;
import io.myostream.benchmarks.system.StartBenchmark;
import io.myostream.devices.emulator.Emulator;
import io.myostream.devices.emulator.Faults;
import io.myostream.devices.emulator.Feed;
import io.myostream.devices.emulator.SimulatedFeed;
import io.myostream.devices.source.SourceAddress;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Runs each command that prints JSON, and each route whose replies OpenAPI does not describe, and
 * notes their keys. It ends by erasing a subject, so nothing may use the system after it.
 */
final class JsonTour {
  private final ReleaseFolder system;
  private final Path dataset;
  private final List<String> keys = new ArrayList<>();

  JsonTour(ReleaseFolder system) {
    this.system = system;
    dataset = system.file("dataset");
  }

  Stream<String> keys() {
    // It takes real time, in which the rest can run.
    CompletableFuture<JsonNode> calibration =
        CompletableFuture.supplyAsync(
            () ->
                system.json(
                    "calibrate cy --device calibrated --simulate --model lda --gestures close-hand"
                        + " --repetitions 1 --hold 2s --rest 2s"));
    note("up", system.announcement());
    offline();
    benchmarks();
    live();
    connect();
    note("calibrate", calibration.join());
    archive();
    return keys.stream();
  }

  private void offline() {
    String tokens = system.file("more-tokens.json").toString();
    run("tokens create", "someone --role viewer --file", tokens);
    run("tokens", "--file", tokens);
    run("tokens revoke", "someone --file", tokens);
    run("connect", "");
    run("emulate", "tcp:127.0.0.1:0 --duration 1ms");
    run("architectures", "");
    run("architectures lda", "");
    run("inspect", "", dataset);
    run("evaluate", "--model lda,cov-lda --control --noise --int8 --subject ada", dataset);
    run("pretrain", "--model lda --save", system.file("base.onnx"), dataset);
    run("search", "--model lda --trials 2 --journal", system.file("search.trials"), dataset);
    run(
        "sweep",
        "--model lda --windows 150,200 --overlaps 0,50 --journal",
        system.file("sweep.trials"),
        dataset);
    run(
        "select-features",
        "--features HTD --parents 4 --generations 1 --subject ada --journal",
        system.file("selection.trials"),
        dataset);
  }

  /** They run for minutes, so their keys come from the types that they print. */
  private void benchmarks() {
    Map.of(
            "bench pipeline ",
            PipelineBenchmark.Result.class,
            "bench fleet ",
            FleetBenchmark.Result.class,
            "bench signal .rows[]",
            SignalBenchmark.Row.class,
            "bench inference .rows[]",
            InferenceBenchmark.Row.class,
            "bench fit .rows[]",
            FitBenchmark.Row.class,
            "bench axes .rows[]",
            AxesBenchmark.Row.class,
            "bench connect .rows[]",
            ConnectBenchmark.Row.class,
            "bench startup .starts[]",
            StartBenchmark.Start.class)
        .forEach((prefix, type) -> JsonKeys.of(prefix, type).forEach(keys::add));
    Map.of(
            "bench cpu ",
            CpuBenchmark.Result.class,
            "bench replicas .rows[]",
            ReplicasBenchmark.Row.class,
            "bench ingest .rows[]",
            IngestBenchmark.Row.class)
        .forEach((prefix, type) -> JsonKeys.of(prefix, type).forEach(keys::add));
  }

  private void connect() {
    SourceAddress any = SourceAddress.parse("tcp:127.0.0.1:0");
    Feed arm = new SimulatedFeed(any.kind(), 1, 2, 500, false);
    try (Emulator sensor =
        Program.unchecked(() -> Emulator.start(any, arm, Faults.NONE, false, System.out))) {
      note(
          "connect SOURCE",
          system.json(
              "connect " + sensor.source() + " --device connected --rate 500 --duration 1s"));
    }
  }

  private void live() {
    Http http = system.http();
    Map<String, Object> frame =
        Map.of(
            "deviceId",
            "by-hand",
            "sessionId",
            "1",
            "firstSample",
            0,
            "sampleRateHz",
            200,
            "samples",
            List.of(List.of(1, 2)));
    String text = Program.JSON.valueToTree(frame).toString();
    note("POST frames", http.ok("POST", "frames", frame));
    note("POST frames/batch", http.ok("POST", "frames/batch", "[" + text + ", {}]"));
    note("an error", http.send("POST", "frames", Map.of()).json());
    try (Socket socket = new Socket(http, "frames/socket", true)) {
      socket.socket.sendText(text, true).join();
      note("WebSocket frames/socket", socket.next());
    }

    String device = http.ok("POST", "simulators", Map.of()).path("deviceId").asText();
    call("import", "--simulated --subject simulated-1");
    call("train", "simulated-1 --model lda --deploy", device);
    call("tail", "--count 1 --duration 2m --device", device);
    try (DatagramSocket robot =
        Program.unchecked(() -> new DatagramSocket(0, InetAddress.getLoopbackAddress()))) {
      call("drive", "--duration 100ms --device", device, "udp:127.0.0.1:" + robot.getLocalPort());
    }
    try (Socket socket = new Socket(http, "live?device=" + device, true)) {
      Set<String> awaited = new HashSet<>(Set.of("tick", "signal", "spectrum", "gesture"));
      // All four come within two seconds, at about 50 messages a second.
      for (int seen = 0; !awaited.isEmpty() && seen < 1000; seen++) {
        JsonNode message = socket.next();
        if (awaited.remove(message.path("type").asText())) {
          note("WebSocket live " + message.path("type").asText(), message);
        }
      }
    }
    http.ok("DELETE", "simulators/" + device, "");
    call("simulate", "--duration 100ms");
    call("replay", "--speed max", dataset);
    call("devices", "");
  }

  private void archive() {
    String model = system.expected("/linearModel").asText();
    Path file = system.file("saved.onnx");
    call("subjects", "");
    call("models", "");
    note("models MODEL", system.json("models", model, "--save", file));
    call("models upload", "--subject bo", file);
    call("jobs", "");
    call("jobs --watch", "", system.expected("/searchJob").asText());
    call("jobs --trials", "", system.expected("/searchJob").asText());
    String job =
        system
            .json("train ada --model mlp --set epochs=9999 --set patience=0 --no-wait")
            .at("/jobs/0/id")
            .asText();
    call("jobs --cancel", "", job);
    call("deploy --settings", "");
    call("deploy", "");
    note(
        "deploy MODEL",
        system.json("deploy", system.expected("/network").asText(), "--device", DEVICE));
    call("rollback", DEVICE);
    call("policy", "");
    call("policy --history", "");
    call("subjects export", SUBJECT, system.file("exported"));
    call("subjects delete", "bo --yes");
  }

  private void run(String command, String options, Object... more) {
    note(command, Command.json(Tools.words(command + " " + options, more)));
  }

  private void call(String command, String options, Object... more) {
    note(command, system.json(command + " " + options, more));
  }

  private void note(String source, JsonNode document) {
    JsonKeys.of(source + " ", document).forEach(keys::add);
  }
}
