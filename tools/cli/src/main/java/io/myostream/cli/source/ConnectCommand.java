package io.myostream.cli.source;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.myostream.cli.client.Api;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Interruption;
import io.myostream.cli.terminal.Output;
import io.myostream.devices.gateway.Connector;
import io.myostream.devices.gateway.Server;
import io.myostream.devices.gateway.Status;
import io.myostream.devices.lsl.Lsl;
import io.myostream.devices.source.Source;
import io.myostream.devices.source.SourceAddress;
import io.myostream.devices.source.SourceSettings;
import io.myostream.devices.source.Sources;
import io.myostream.schemas.Frames;
import io.myostream.schemas.Identifiers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends a device's signal to a system, or lists what there is to connect. */
@Command(
    name = "connect",
    description =
        "Send a sensor's or an armband's signal as a device. Without a source, list the ports.")
public final class ConnectCommand implements Callable<Integer> {
  private static final double MAX_FRAME_SECONDS = 0.25;

  /** With a duration, a device gets this much longer to give its first sample. */
  private static final double START_SECONDS = 5;

  @Parameters(
      arity = "0..1",
      paramLabel = "SOURCE",
      description =
          "serial:PORT, stdin, tcp:HOST:PORT, udp:PORT, lsl:NAME, cyton:PORT, myo:PORT or"
              + " trigno:HOST. 'lsl:' alone lists the LSL streams.")
  @Nullable String source;

  @Option(names = "--device", description = "The device to send as, such as left-arm.")
  @Nullable String device;

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "The sample rate (default: the device's own, or else a measured one).")
  @Nullable Double rateHz;

  @Option(names = "--baud", paramLabel = "N", description = "For serial: (default: 115200).")
  @Nullable Integer baud;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "COLUMN",
      description = "The channels to take, by name, by number from 1, or as a range such as 2-9.")
  List<String> columns = List.of();

  @Option(names = "--unit", description = "The unit of the values, such as mV.")
  String unit = "";

  @Option(
      names = "--signal",
      paramLabel = "KIND",
      description = "raw, or envelope if the device has rectified it (default: as it looks).")
  @Nullable String signal;

  @Option(
      names = "--ring",
      negatable = true,
      description = "Whether the channels go round the arm.")
  @Nullable Boolean ring;

  @Option(names = "--mains", paramLabel = "HZ", description = "The mains frequency, 50 or 60.")
  @Nullable Double mainsHz;

  @Option(
      names = {"--wearer", "--subject"},
      paramLabel = "SUBJECT",
      description = "Who wears it. A gateway's token may not say that.")
  @Nullable String wearer;

  @Option(names = "--record", paramLabel = "FILE", description = "Also write the signal as CSV.")
  @Nullable Path record;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Such as 30s, from the first sample (default: until stopped).")
  @Nullable String duration;

  @Option(
      names = "--frame",
      paramLabel = "TIME",
      description = "The signal in one frame (default: 20ms).")
  String frame = "20ms";

  @Option(names = "--lsl-network", description = "Look for LSL streams on other machines too.")
  boolean lslNetwork;

  @Option(
      names = "--common-reference",
      description = "A Cyton's channels share the SRB pin, in place of a pair of electrodes each.")
  boolean commonReference;

  @Option(
      names = "--myo-address",
      paramLabel = "ADDRESS",
      description = "Which Myo to take (default: the first that is found).")
  String myoAddress = "";

  @Option(
      names = "--trust",
      paramLabel = "FILE",
      description = "A PEM file with the certificate of an https server, or its authority's.")
  @Nullable Path trusted;

  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    Lsl.Scope scope = lslNetwork ? Lsl.Scope.NETWORK : Lsl.Scope.MACHINE;
    if (source == null) {
      SourceListing.ports(output);
      return 0;
    }
    SourceAddress address = SourceAddress.parse(source);
    if (address.kind() == SourceAddress.Kind.LSL && address.target().isEmpty()) {
      SourceListing.streams(Lsl.load(scope), output);
      return 0;
    }
    requireOptionsFit(address.kind());
    Connector.Settings settings = settings(address);
    double seconds = Seconds.parse(duration, "--duration");
    Api api = server.api();
    Server system = new Server(api.address(), api.token(), trusted);
    Source opener =
        Sources.of(
            address,
            new SourceSettings(
                requireNonNullElse(baud, SourceSettings.DEFAULT_BAUD),
                columns,
                scope,
                commonReference,
                myoAddress,
                System.in));
    StatusDisplay display = new StatusDisplay(output);
    output.note("Connecting " + address + " as the device " + device + ". Ctrl-C stops it.");
    run(new Connector(opener, system, settings, display::notice), display, seconds);
    return 0;
  }

  private void requireOptionsFit(SourceAddress.Kind kind) {
    requireFor(baud != null, "--baud", SourceAddress.Kind.SERIAL, kind);
    requireFor(lslNetwork, "--lsl-network", SourceAddress.Kind.LSL, kind);
    requireFor(commonReference, "--common-reference", SourceAddress.Kind.CYTON, kind);
    requireFor(!myoAddress.isEmpty(), "--myo-address", SourceAddress.Kind.MYO, kind);
    require(baud == null || baud > 0, "--baud must be a rate such as 9600 or 115200");
    require(
        rateHz == null || (rateHz >= 1 && rateHz <= Frames.MAX_RATE_HZ),
        "--rate must be 1 to " + Frames.MAX_RATE_HZ + " Hz");
    require(
        signal == null || Set.of("raw", "envelope").contains(signal),
        "--signal must be raw or envelope");
    require(
        mainsHz == null || (mainsHz >= 10 && mainsHz <= 1000),
        "--mains must be a frequency such as 50 or 60");
    require(unit.length() <= 32, "--unit must be at most 32 characters");
  }

  private static void requireFor(
      boolean given, String option, SourceAddress.Kind meant, SourceAddress.Kind kind) {
    require(!given || kind == meant, option + " is for the source " + meant.form());
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  private Connector.Settings settings(SourceAddress address) {
    if (device == null) {
      throw new IllegalArgumentException(
          "name the device, as in 'myostream connect " + address + " --device arm'");
    }
    double frameSeconds = Seconds.parse(frame, "--frame");
    require(
        frameSeconds >= 0.001 && frameSeconds <= MAX_FRAME_SECONDS, "--frame must be 1ms to 250ms");
    Map<String, Object> profile = new HashMap<>();
    Optional.ofNullable(signal).ifPresent(kind -> profile.put("envelope", kind.equals("envelope")));
    Optional.ofNullable(ring).ifPresent(value -> profile.put("ring", value));
    Optional.ofNullable(mainsHz).ifPresent(value -> profile.put("mainsHz", value));
    Optional.ofNullable(wearer).ifPresent(value -> profile.put("wearer", value));
    return new Connector.Settings(
        Identifiers.require(device, "the device"),
        requireNonNullElse(rateHz, 0.0),
        unit,
        frameSeconds,
        profile,
        record,
        address.kind() == SourceAddress.Kind.STDIN);
  }

  private void run(Connector connector, StatusDisplay display, double seconds) {
    Supplier<String> stop =
        () -> {
          connector.close();
          display.end();
          Status status = connector.status();
          output.result(result(status), () -> {});
          return StatusDisplay.summary(status);
        };
    long started = System.nanoTime();
    try (connector;
        Interruption signal = output.onInterrupt(stop, () -> "Stopped.")) {
      for (long from = started; !connector.awaitEnd(StatusDisplay.INTERVAL); ) {
        long now = System.nanoTime();
        from = connector.hasRead() ? from : now;
        if ((double) (now - from) > 1e9 * seconds
            || (double) (from - started) > 1e9 * (seconds + START_SECONDS)) {
          break;
        }
        signal.unlessStopped(() -> display.update(connector::status));
      }
      signal.unlessStopped(
          () -> {
            connector.close();
            return true;
          });
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } finally {
      display.end();
    }
    report(connector.status());
  }

  private void report(Status status) {
    require(
        status.samplesRead() > 0,
        source + " gave no samples" + (status.garbled() > 0 ? ", only garbled lines" : ""));
    require(
        status.samples() > 0,
        status.rateHz() == 0
            ? "the run was too short to measure the rate; state it with --rate"
            : "none of the " + status.samplesRead() + " samples reached the server");
    output.result(result(status), () -> output.line(StatusDisplay.summary(status)));
  }

  private ObjectNode result(Status status) {
    ObjectNode result = Output.object().put("device", device).put("source", source);
    result.setAll(Output.tree(status));
    result.remove(List.of("streaming", "connected", "levels"));
    return result;
  }
}
