package io.myostream.cli.source;

import static java.util.Objects.requireNonNullElse;

import io.myostream.cli.client.Pause;
import io.myostream.cli.option.Seconds;
import io.myostream.cli.option.ServerOptions;
import io.myostream.cli.terminal.Interruption;
import io.myostream.cli.terminal.Output;
import io.myostream.cli.terminal.Text;
import io.myostream.devices.emulator.Emulator;
import io.myostream.devices.emulator.Faults;
import io.myostream.devices.emulator.Feed;
import io.myostream.devices.emulator.SimulatedFeed;
import io.myostream.devices.source.SourceAddress;
import io.myostream.recordings.Recording;
import io.myostream.recordings.dataset.FileDataset;
import io.myostream.signal.Numbers;
import io.myostream.signal.Signal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Plays a recording or a simulated arm in a device's own protocol. */
@Command(
    name = "emulate",
    subcommands = ServoCommand.class,
    description =
        "Stand in for a sensor or an armband, so that 'connect' can be tried with no hardware.")
public final class EmulateCommand implements Callable<Integer> {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

  /** What is still in a pseudo-terminal when it closes is lost. */
  private static final Duration LINGER = Duration.ofSeconds(1);

  @Parameters(
      arity = "0..1",
      paramLabel = "SOURCE",
      description =
          "What to be, as 'connect' names it: serial:PATH, cyton:PATH or myo:PATH, which make a"
              + " port at that path; tcp:127.0.0.1:PORT, udp:PORT, trigno:127.0.0.1, lsl:NAME, or"
              + " stdin for a pipe.")
  @Nullable String source;

  @Option(
      names = "--play",
      paramLabel = "FILE",
      description = "A recording to play once, in place of a simulated arm.")
  @Nullable Path recording;

  @Option(names = "--loop", description = "Play the recording again and again.")
  boolean loop;

  @Option(
      names = "--channels",
      paramLabel = "N",
      description = "Default: 2 for lines of numbers, else 8. A Cyton with over 8 has a Daisy.")
  @Nullable Integer channels;

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description =
          "Default: the recording's; else 500 for lines, 1000 for LSL and 2000 for Trigno. A Cyton"
              + " and a Myo keep their own.")
  @Nullable Double rateHz;

  @Option(
      names = "--gesture",
      split = ",",
      paramLabel = "NAME",
      description =
          "What the arm does in turn, 2 s each (default: each gesture, with rest between).")
  List<String> gestures = List.of();

  @Option(
      names = "--follow",
      paramLabel = "DEVICE",
      description = "Let the arm follow the prompts whenever this device is calibrated.")
  @Nullable String followed;

  @Option(names = "--wearer", paramLabel = "N", description = "Whose arm it is (default: 1).")
  long wearer = 1;

  @Option(names = "--envelope", description = "Rectify and smooth the arm's signal.")
  boolean envelope;

  @Option(names = "--counter", description = "Begin each line with a count from 0 to 255.")
  boolean counter;

  @Option(names = "--burst", paramLabel = "TIME", description = "Send in bursts this far apart.")
  @Nullable String burst;

  @Option(names = "--garble", paramLabel = "SHARE", description = "Damage lines or packets: 0.01.")
  double garbled;

  @Option(names = "--lose", paramLabel = "SHARE", description = "Leave lines or packets out: 0.01.")
  double lost;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Such as 30s (default: until stopped).")
  @Nullable String duration;

  @Mixin ServerOptions server;
  @Mixin Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (source == null) {
      throw new IllegalArgumentException(
          "say what to emulate, as in 'myostream emulate serial:/tmp/sensor'");
    }
    SourceAddress address = SourceAddress.parse(source);
    requireOptionsFit(address);
    double seconds = Seconds.parse(duration, "--duration");
    Faults faults = new Faults(burst == null ? 0 : Seconds.parse(burst, "--burst"), garbled, lost);
    GestureScript script = new GestureScript(gestures);
    PromptFollower follower = followed == null ? null : new PromptFollower(server.api(), followed);
    Feed feed = recording == null ? simulated(address.kind()) : read(recording, address);
    Emulator emulator =
        Emulator.start(address, feed, faults, counter, new FileOutputStream(FileDescriptor.out));
    Supplier<String> unplug =
        () -> {
          emulator.close();
          return "";
        };
    try (emulator;
        Interruption signal = output.onInterrupt(unplug, () -> "")) {
      introduce(address.kind(), emulator.source(), feed);
      long started = System.nanoTime();
      while ((double) (System.nanoTime() - started) < 1e9 * seconds) {
        if (emulator.awaitEnd(POLL_INTERVAL)) {
          Pause.of(LINGER);
          break;
        }
        if (feed instanceof SimulatedFeed arm) {
          script
              .advance(
                  (double) emulator.played() / feed.rateHz(),
                  follower == null ? Optional.empty() : follower.prompt())
              .ifPresent(
                  cue -> {
                    arm.show(cue.prompt());
                    output.note(cue.caption());
                  });
        }
        signal.unlessStopped(emulator::played);
      }
    }
    if (address.kind() != SourceAddress.Kind.STDIN) {
      output.result(
          Output.object()
              .put("source", emulator.source())
              .put("simulated", recording == null)
              .put("samples", emulator.played()),
          () -> output.line("Played " + Text.count(emulator.played(), "sample") + "."));
    }
    return 0;
  }

  private void requireOptionsFit(SourceAddress address) {
    String problem = "";
    if (recording != null && (followed != null || envelope || !gestures.isEmpty())) {
      problem = "--follow, --gesture and --envelope are for the simulated arm, not for --play";
    } else if (recording == null && loop) {
      problem = "--loop needs --play";
    } else if (counter && !address.kind().isLines()) {
      problem = "--counter is for lines of numbers";
    } else if (address.kind() == SourceAddress.Kind.STDIN && output.isJson()) {
      problem = "this source's lines go to standard output, so it takes no --json";
    } else if (address.kind() == SourceAddress.Kind.LSL && address.target().isEmpty()) {
      problem = "name the stream, as in lsl:arm";
    } else if (channels != null && channels < 1) {
      problem = "--channels must be at least 1";
    }
    if (!problem.isEmpty()) {
      throw new IllegalArgumentException(problem);
    }
  }

  private Feed simulated(SourceAddress.Kind kind) {
    int count = requireNonNullElse(channels, kind.isLines() ? 2 : 8);
    double usual = kind == SourceAddress.Kind.TRIGNO ? 2000 : kind.isLines() ? 500 : 1000;
    double rate = Emulator.rateOf(kind, count, requireNonNullElse(rateHz, usual));
    return new SimulatedFeed(kind, wearer, count, rate, envelope);
  }

  private Feed read(Path file, SourceAddress address) {
    Map<String, Object> keys = new HashMap<>();
    Optional.ofNullable(rateHz).ifPresent(rate -> keys.put("sampleRateHz", rate));
    FileDataset dataset = FileDataset.open(file, keys);
    Recording first = dataset.sources(dataset.subjects().get(0)).get(0).load();
    int count = Math.min(first.info().channels(), requireNonNullElse(channels, Integer.MAX_VALUE));
    double rate = Emulator.rateOf(address.kind(), count, first.info().sampleRateHz());
    if (Math.abs(rate / first.info().sampleRateHz() - 1) > 1e-3) {
      output.note("This device has not the recording's rate, so it plays it at another speed.");
    }
    return Feed.of(
        new Signal(
            IntStream.range(0, count).mapToObj(first.signal()::channel).toArray(float[][]::new)),
        rate,
        loop);
  }

  private void introduce(SourceAddress.Kind kind, String address, Feed feed) {
    String rate = Numbers.plain(Math.rint(1000 * feed.rateHz()) / 1000);
    output.note(
        "Emulating %s, with %s of %s at %s Hz."
            .formatted(
                address,
                Text.count(feed.channels(), "channel"),
                recording == null ? "a simulated arm" : recording,
                rate));
    if (kind != SourceAddress.Kind.STDIN) {
      String command = SourceListing.command(address);
      output.note(
          "In another terminal: "
              + (followed == null ? command : command.replaceFirst("arm$", "") + followed)
              + (kind.isLines() ? " --rate " + rate : ""));
    }
  }
}
