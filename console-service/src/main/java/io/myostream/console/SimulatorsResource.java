package io.myostream.console;

import static java.util.Objects.requireNonNullElse;

import io.myostream.platform.http.Problems;
import io.myostream.platform.kafka.Cluster;
import io.myostream.platform.kafka.Publisher;
import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.schemas.Codec;
import io.myostream.schemas.EmgFrame;
import io.myostream.schemas.Micros;
import io.myostream.schemas.SampleEncoding;
import io.myostream.schemas.Topic;
import io.myostream.signal.Signal;
import jakarta.annotation.PreDestroy;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** Simulated devices that do as they are told, for trying the system without hardware. */
@Path("/api/v1/simulators")
public final class SimulatorsResource {
  private static final int MAX_SIMULATORS = 8;
  private static final double RATE_HZ = 1000;
  private static final int FRAME_SAMPLES = 20;
  private static final long IDLE_MICROS = TimeUnit.MINUTES.toMicros(30);

  /** Its channels; 8 unless given. */
  public record Kind(@Nullable Integer channels) {}

  /** The gesture to make from now on, and how far to turn the band first. */
  public record Order(@Nullable String gesture, double rotateDegrees) {}

  /** A simulated device, and the gestures that it can make. */
  public record Simulator(String deviceId, String gesture, List<String> gestures) {}

  private final Supervisor supervisor;
  private final Cluster cluster;
  private final Publisher publisher;
  private final Map<String, Running> running = new TreeMap<>();
  private @Nullable BackgroundTasks clock;

  SimulatorsResource(Cluster cluster, Publisher publisher, Supervisor supervisor) {
    this.supervisor = supervisor;
    this.cluster = cluster;
    this.publisher = publisher;
  }

  private static final class Running {
    final String sessionId = UUID.randomUUID().toString();
    final long startedMicros = Micros.now();
    final SimulatedArm arm;
    String gesture = SimulatedArm.GESTURES.get(0);
    long orderedMicros = startedMicros;
    long sent;

    Running(int wearer, int channels) {
      arm = new SimulatedArm(wearer, startedMicros, channels, RATE_HZ);
    }
  }

  @GET
  @Operation(summary = "List the simulated devices of this replica.")
  public synchronized List<Simulator> list() {
    return running.keySet().stream().map(this::show).toList();
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @ResponseStatus(201)
  @Operation(summary = "Start a simulated device. It stops after 30 minutes without an order.")
  public synchronized Simulator start(Kind body) {
    int wearer =
        IntStream.rangeClosed(1, MAX_SIMULATORS)
            .filter(n -> !running.containsKey(nameOf(n)))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there are " + MAX_SIMULATORS + " simulated devices already; stop one"));
    running.put(
        nameOf(wearer),
        new Running(wearer, requireNonNullElse(Problems.required(body, "the body").channels(), 8)));
    if (clock == null) {
      clock = supervisor.tasks("simulators");
      clock.every(Duration.ofMillis(5), this::sendDueFrames);
    }
    return show(nameOf(wearer));
  }

  /** The caller cannot choose the name, so that it never drives a real device's robot. */
  private static String nameOf(int wearer) {
    return "simulated-arm-" + wearer;
  }

  @PUT
  @Path("{deviceId}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Have a simulated device make a gesture.")
  public synchronized Simulator order(@RestPath String deviceId, Order body) {
    Running one = find(deviceId);
    String gesture = requireNonNullElse(Problems.required(body, "the body").gesture(), one.gesture);
    if (!(Math.abs(body.rotateDegrees()) <= 360)) {
      throw new IllegalArgumentException("rotateDegrees must be -360 to 360");
    }
    one.arm.begin(gesture);
    one.arm.rotate(body.rotateDegrees());
    one.gesture = gesture;
    one.orderedMicros = Micros.now();
    return show(deviceId);
  }

  @DELETE
  @Path("{deviceId}")
  @Operation(summary = "Stop a simulated device.")
  public synchronized void stop(@RestPath String deviceId) {
    running.remove(deviceId, find(deviceId));
  }

  private Running find(String deviceId) {
    return Optional.ofNullable(running.get(deviceId))
        .orElseThrow(
            () -> new NotFoundException("there is no simulated device '" + deviceId + "'"));
  }

  private Simulator show(String deviceId) {
    return new Simulator(deviceId, find(deviceId).gesture, SimulatedArm.GESTURES);
  }

  private synchronized void sendDueFrames() {
    long now = Micros.now();
    running.values().removeIf(one -> now - one.orderedMicros > IDLE_MICROS);
    running.forEach(
        (deviceId, one) -> {
          long due =
              one.startedMicros + (long) (1e6 * (double) (one.sent + FRAME_SAMPLES) / RATE_HZ);
          if (due <= now) {
            Signal samples = one.arm.next(FRAME_SAMPLES);
            EmgFrame frame =
                new EmgFrame(
                    deviceId,
                    one.sessionId,
                    one.sent,
                    RATE_HZ,
                    samples.channels(),
                    SampleEncoding.FLOAT32,
                    ByteBuffer.wrap(samples.toBytes()),
                    1.0,
                    SimulatedArm.UNIT,
                    due);
            // One that is lost shows as a gap, as it would for a real device.
            publisher.send(
                new ProducerRecord<>(
                    cluster.name(Topic.FRAMES), deviceId, Codec.FRAME.encode(frame)),
                (stored, failure) -> {});
            one.sent += FRAME_SAMPLES;
          }
        });
    if (running.isEmpty()) {
      close();
    }
  }

  @PreDestroy
  synchronized void close() {
    if (clock != null) {
      clock.close();
      clock = null;
    }
  }
}
