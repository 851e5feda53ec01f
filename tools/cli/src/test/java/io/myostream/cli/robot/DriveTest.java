package io.myostream.cli.robot;

import static io.myostream.cli.robot.Outputs.fist;
import static io.myostream.cli.robot.Outputs.motion;
import static io.myostream.cli.robot.Outputs.snap;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.cli.Myostream;
import io.myostream.devices.emulator.PseudoTerminal;
import io.myostream.devices.lsl.Lsl;
import io.myostream.devices.lsl.LslInlet;
import io.myostream.devices.lsl.LslStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** The commands, between a stand-in for the system and the robot's end of each connection. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DriveTest {
  private static final String MOVING =
      "gesture fist 0.500 OK\nposition hand 0.750\nspeed wrist -0.250\n";
  private static final String TIMED_OUT = "gesture rest 0.000 TIMEOUT\nspeed wrist 0.000\n";
  private static final String PUBLISH = "{op:publish,topic:/myostream/left_arm/";

  private final FakeFeed system = new FakeFeed();
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private Thread command = new Thread(() -> {});

  DriveTest() throws IOException {}

  @AfterEach
  void end() throws InterruptedException {
    interrupt();
    system.close();
  }

  private void start(String words) {
    CommandLine line =
        new CommandLine(Myostream.class)
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .setExecutionExceptionHandler(
                (failure, unused, parsed) -> {
                  err.append(failure.getMessage());
                  return 1;
                });
    String all = words + " --device left-arm --server " + system.url();
    command = new Thread(() -> line.execute(all.split(" ", -1)));
    command.start();
  }

  /** Runs what Ctrl-C does. */
  private void interrupt() throws InterruptedException {
    command.interrupt();
    command.join();
  }

  /** The same snap comes with every window, as if it were redelivered. */
  private void move() {
    system.outputs =
        window ->
            List.of(fist(window), motion(window, -0.25, 0.75), snap(window).put("endSample", 7));
  }

  private void fallSilent() {
    system.outputs = window -> List.of();
  }

  private void await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      assertThat(command.isAlive()).as(err::toString).isTrue();
      Thread.sleep(5);
    }
  }

  /** Reads up to a text, and returns all that has come. */
  private static String readUpTo(PseudoTerminal port, String text) throws IOException {
    StringBuilder read = new StringBuilder();
    for (byte[] bytes = new byte[1]; read.indexOf(text) < 0; ) {
      read.append(new String(bytes, 0, port.read(bytes), UTF_8));
    }
    return read.toString();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aSerialRobotRestsThroughSilenceAndAnOutageAndGoesOnAfterBeingUnplugged(@TempDir Path folder)
      throws Exception {
    Path path = folder.resolve("robot");
    try (PseudoTerminal port = PseudoTerminal.at(path)) {
      start("drive serial:" + path + " --json");
      assertThat(readUpTo(port, "TIMEOUT\n")).isEqualTo("\ngesture rest 0.000 TIMEOUT\n");
      move();
      String lines = readUpTo(port, "event snap 0.750\n");
      readUpTo(port, MOVING);
      fallSilent();
      lines += readUpTo(port, TIMED_OUT + TIMED_OUT);
      system.status = 503;
      system.hangUp();
      await(() -> err.toString().contains("rests until the system is back: not now"));
      system.status = 200;
      move();
      assertThat(lines + readUpTo(port, MOVING + MOVING)).containsOnlyOnce("event");
    }
    await(() -> err.toString().contains("The robot is away"));
    try (PseudoTerminal port = PseudoTerminal.at(path)) {
      readUpTo(port, MOVING);
      command.interrupt();
      readUpTo(port, "gesture rest 0.000 STOPPED\nspeed wrist 0.000\n");
      command.join();
    }
    JsonNode report = new ObjectMapper().readTree(out.toString());
    assertThat(report.path("events").asInt()).isEqualTo(1);
    assertThat(report.path("endedAtRest").asBoolean()).isTrue();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aSlowPortIsBehindThoughItsDriverHasTakenEverything(@TempDir Path folder) throws IOException {
    try (PseudoTerminal port = PseudoTerminal.at(folder.resolve("robot"));
        SerialRobot robot = new SerialRobot(port.path().toString(), 300)) {
      assertThat(robot.isBehind()).isFalse();
      robot.send(new Event("a minute's worth".repeat(112), 1));

      assertThat(robot.isBehind()).isTrue();
    }
  }

  private static List<String> onTopic(FakeRosbridge bridge, String topic) {
    return bridge.messages.stream()
        .filter(message -> message.startsWith("{op:publish") && message.contains(topic + ",msg"))
        .map(message -> message.replaceFirst(".*?msg:(.*)}", "$1"))
        .toList();
  }

  private static boolean endsWith(FakeRosbridge bridge, String topic, String message) {
    List<String> all = onTopic(bridge, topic);
    return !all.isEmpty() && all.get(all.size() - 1).equals(message);
  }

  @Test
  void rosGetsStandardMessagesAndIsAdvertisedToAgainAfterAReconnection() throws Exception {
    String twist = "{linear:{x:0.0,y:0.0,z:0.0},angular:{x:0.0,y:0.0,z:%s}}";
    try (FakeRosbridge bridge = new FakeRosbridge()) {
      start(
          "drive ros:%s --axes wrist,hand --twist angular.z=wrist:2 --twist-topic /cmd_vel"
              .formatted(bridge.address()));
      move();
      await(
          () ->
              bridge.messages.containsAll(
                  List.of(
                      PUBLISH + "gesture,msg:{data:fist}}",
                      PUBLISH + "intensity,msg:{data:0.5}}",
                      PUBLISH + "state,msg:{data:OK}}",
                      PUBLISH + "event,msg:{data:snap}}",
                      PUBLISH + "joy,msg:{header:{frame_id:},axes:[-0.25,0.75],buttons:[]}}",
                      "{op:publish,topic:/cmd_vel,msg:" + twist.formatted("-0.5") + "}")));
      assertThat(bridge.messages.stream().limit(6))
          .allMatch(message -> message.matches("\\{op:advertise,topic:/.*,type:\\w+/msg/.*"))
          .contains("{op:advertise,topic:/cmd_vel,type:geometry_msgs/msg/Twist,queue_size:1}");

      fallSilent();
      bridge.hangsUp = true;
      await(() -> bridge.messages.stream().filter(m -> m.contains("advertise")).count() == 12);
      await(() -> endsWith(bridge, "state", "{data:TIMEOUT}"));
      await(() -> endsWith(bridge, "cmd_vel", twist.formatted("0.0")));
      await(() -> endsWith(bridge, "joy", "{header:{frame_id:},axes:[0.0,0.75],buttons:[]}"));
      await(() -> err.toString().contains("rosbridge says: a complaint"));
      assertThat(onTopic(bridge, "event")).hasSize(1);
    }
  }

  @Test
  void whatAStalledRosbridgeHasYetToReadEndsAtRest() throws Exception {
    try (FakeRosbridge bridge = new FakeRosbridge()) {
      move();
      start("drive ros:" + bridge.address() + " --twist linear.x=wrist --twist-frame base_link");
      await(() -> onTopic(bridge, "cmd_vel").toString().contains("twist:{linear:{x:-0.25"));
      bridge.answersPings = false;

      await(() -> endsWith(bridge, "state", "{data:TIMEOUT}"));
      assertThat(onTopic(bridge, "cmd_vel"))
          .last()
          .asString()
          .startsWith("{header:{frame_id:base_link},twist:{linear:{x:0.0,");
    }
  }

  @Test
  void aTokenThatIsNoLongerValidEndsTheCommandAtRest() throws Exception {
    try (FakeRosbridge bridge = new FakeRosbridge()) {
      move();
      start("drive ros:" + bridge.address());
      await(() -> endsWith(bridge, "gesture", "{data:fist}"));
      system.status = 403;
      system.hangUp();
      command.join();

      assertThat(err.toString()).endsWith("not now");
      assertThat(onTopic(bridge, "gesture")).last().isEqualTo("{data:rest}");
    }
  }

  @Test
  @EnabledIfEnvironmentVariable(named = Lsl.LIBRARY_VARIABLE, matches = ".+")
  void anLslInletGetsTheAxesByName() throws Exception {
    String name = "test-" + UUID.randomUUID();
    Lsl lsl = Lsl.load(Lsl.Scope.MACHINE);
    move();
    start("drive lsl:" + name);
    await(() -> lsl.streams(0.2).stream().anyMatch(one -> one.name().equals(name + "-axes")));
    try (LslInlet inlet = LslInlet.open(lsl, name + "-axes", 1)) {
      assertThat(inlet.stream().channels())
          .extracting(LslStream.Channel::label)
          .containsExactly("hand", "wrist");
      List<List<Double>> samples = new ArrayList<>();
      LslInlet.Receiver keep = (values, stamp) -> samples.add(List.of(values[0], values[1]));
      await(() -> inlet.pull(0.1, keep) > 0 && samples.contains(List.of(0.75, -0.25)));
      fallSilent();
      samples.clear();
      await(() -> inlet.pull(0.1, keep) > 0 && samples.contains(List.of(0.75, 0.0)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/dev/ttyUSB0 | the target must be ros:HOST",
        "udp:127.0.0.1 | udp: must be HOST:PORT",
        "ros:http://127.0.0.1 | ros: takes HOST, HOST:PORT or",
        "ros:127.0.0.1 --twist x=wrist | --twist takes FIELD=AXIS",
        "ros:127.0.0.1 --twist-topic /cmd_vel | --twist-topic needs --twist",
        "ros:127.0.0.1 --namespace my-arm | '/my-arm/gesture' is no name for a ROS topic",
        "ros:127.0.0.1 --baud 9600 | --baud is not for a ros: target",
        "serial:/no/such/port | there is no serial port /no/such/port",
        "serial:/no/such/port --timeout 500 | --timeout must be from 50ms to 10s"
      },
      quoteCharacter = '`')
  void aWrongTargetOrOptionGetsASentence(String words, String sentence) throws Exception {
    start("drive " + words);
    command.join();

    assertThat(err.toString()).startsWith(sentence);
  }

  @Test
  void tailShowsEverythingToAPerson() throws Exception {
    move();
    start("tail --count 2");
    command.join();

    assertThat(out.toString())
        .containsPattern("fist +#+\\.+ 0.50 +OK")
        .containsPattern("snap +#+\\.+ 0.75 +EVENT")
        .containsPattern("axes: .*wrist -0.25");
  }

  @ParameterizedTest
  @CsvSource({"--count=2, gesture, gesture", "'--count=2 --outputs=axes,events', motion, event"})
  void tailGivesAProgramOnlyWhatItAsksFor(String options, String first, String second)
      throws Exception {
    move();
    start("tail --json " + options);
    command.join();

    assertThat(new ObjectMapper().readTree(out.toString()).findValuesAsText("type"))
        .containsExactly(first, second);
  }
}
