package io.myostream.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.schemas.Micros;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every way to a robot, while its system freezes and is killed. A Python script plays the robots.
 *
 * <p>A killed system closes its connections, so only a frozen one needs the timeout. The quickest
 * of three freezes is judged, since a busy machine may hold up the robot's own side.
 */
@Tag("thorough")
class RobotsIT {
  private static final long TIMEOUT_MILLIS = 500;
  private static final String LIBLSL = System.getenv().getOrDefault("MYOSTREAM_LIBLSL", "");
  private static final String LOOPBACK_ONLY =
      String.join(
          "\n",
          "[ports]",
          "IPv6 = disable",
          "[multicast]",
          "ResolveScope = machine",
          "ListenAddress = 127.0.0.1",
          "MachineAddresses = {127.0.0.1}",
          "[lab]",
          "KnownPeers = {127.0.0.1}\n");

  private record Change(long atMicros, boolean moving) {}

  private final List<Program> commands = new ArrayList<>();
  private final Set<String> outputs =
      new TreeSet<>(
          List.of(
              "ros-gesture",
              "ros-joy",
              "ros-twist",
              "serial-gesture",
              "serial-axes",
              "udp-gesture",
              "udp-axes",
              "python-gesture",
              "python-axes"));

  @Test
  void eachOutputRestsWithinItsTimeout(@TempDir Path folder) throws Exception {
    PythonIT.requireModule("websockets");
    String streams = LIBLSL.isEmpty() ? "" : "test-" + UUID.randomUUID();
    Path port = folder.resolve("robot");
    Path config = Files.writeString(folder.resolve("lsl.cfg"), LOOPBACK_ONLY);
    try (RunningSystem system = RunningSystem.start(folder.resolve("data"));
        Program robots =
            PythonIT.python(
                Map.of("LSLAPICFG", config.toString(), "LD_LIBRARY_PATH", LIBLSL),
                PythonIT.SCRIPTS + "robots.py",
                system.url(),
                "arm",
                port,
                streams)) {
      system.json(Tools.words("import --simulated --subject simulated-1"));
      system.json(Tools.words("train simulated-1 --deploy arm"));
      // With the server's age limit out of the way, only each output's own timeout can end a hold.
      Map<String, String> control = new TreeMap<>(Controls.NO_TIMEOUTS);
      control.put("axis.hand", "close-hand");
      system.http().ok("PUT", "deployments/arm", Map.of("control", control));
      robots.awaitThat(() -> robots.out().contains("\n"));
      String[] ports = robots.out().lines().findFirst().orElseThrow().split(" ", -1);
      start(system, "simulate --gesture close-hand");
      start(system, "drive --twist linear.x=hand ros:127.0.0.1:" + ports[0]);
      start(system, "drive", "serial:" + port);
      start(system, "tail --outputs gestures,axes --udp 127.0.0.1:" + ports[1]);
      if (!streams.isEmpty()) {
        start(system, "drive lsl:" + streams);
        outputs.addAll(List.of("lsl-gesture", "lsl-axes"));
      }

      Map<String, Long> quickest = new TreeMap<>();
      for (int round = 0; round < 3; round++) {
        try {
          millisToRest(system, robots, "STOP")
              .forEach((output, millis) -> quickest.merge(output, millis, Math::min));
        } finally {
          signal(system, "CONT");
        }
      }
      assertThat(quickest.values()).allMatch(millis -> millis <= TIMEOUT_MILLIS);
      assertThat(millisToRest(system, robots, "KILL").values())
          .allMatch(millis -> millis <= TIMEOUT_MILLIS);
    } finally {
      commands.forEach(Program::close);
    }
  }

  private void start(RunningSystem system, String words, Object... more) {
    commands.add(
        Program.myostream(Tools.words(words + " --device arm --server " + system.url(), more)));
  }

  /** Sends a signal to the system while every output moves, and prints when each came to rest. */
  private Map<String, Long> millisToRest(RunningSystem system, Program robots, String signal) {
    robots.awaitThat(() -> allHaveBeen(true, robots, Micros.now() - 200_000));
    long signalled = signal(system, signal);
    robots.awaitThat(() -> allHaveBeen(false, robots, Micros.now()));
    Map<String, Long> millis = new TreeMap<>();
    latest(robots).forEach((name, last) -> millis.put(name, (last.atMicros() - signalled) / 1000));
    System.out.printf("Milliseconds from SIG%s to rest: %s%n", signal, millis);
    return millis;
  }

  private boolean allHaveBeen(boolean moving, Program robots, long sinceMicros) {
    Map<String, Change> latest = latest(robots);
    return latest.keySet().equals(outputs)
        && latest.values().stream()
            .allMatch(last -> last.moving() == moving && last.atMicros() <= sinceMicros);
  }

  private static Map<String, Change> latest(Program robots) {
    Map<String, Change> latest = new TreeMap<>();
    robots
        .out()
        .lines()
        .filter(line -> line.matches(".* (moving|still)"))
        .map(line -> line.split(" ", -1))
        .forEach(
            words ->
                latest.put(
                    words[0], new Change(Long.parseLong(words[1]), words[2].equals("moving"))));
    return latest;
  }

  /** Signals the command and its child. Returns the time just after, as the shell saw it. */
  private static long signal(RunningSystem system, String signal) {
    ProcessHandle up = system.program().process().toHandle();
    List<String> ids =
        Stream.concat(up.descendants(), Stream.of(up)).map(one -> "" + one.pid()).toList();
    String script = "kill -" + signal + " " + String.join(" ", ids) + " && echo $EPOCHREALTIME";
    return Long.parseLong(Tools.SYSTEM.run("bash -c", script).replaceAll("\\D", ""));
  }
}
