package io.myostream.training.calibration;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.platform.kafka.InMemoryTable;
import io.myostream.schemas.Calibration;
import io.myostream.schemas.DeviceStatus;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** The device sends 1,000 samples a second from time 0, so a sample's index is its time in ms. */
abstract class CalibrationFixture {
  static final ObjectMapper JSON = new ObjectMapper();

  final InMemoryTable<Calibration> table = new InMemoryTable<>();
  final InMemoryTable<DeviceStatus> devices = new InMemoryTable<>();
  final FakeBackend backend = new FakeBackend();
  long nowMs;
  final Calibrations calibrations =
      new Calibrations(
          new CalibrationStore(table, JSON), new Cues(devices), backend, () -> 1000 * nowMs);
  String id = "";
  final List<CalibrationStatus.Prompt> prompts = new ArrayList<>();

  void start(boolean redoPoor) {
    start("{'gestures': ['fist', 'point'], 'repetitions': 2, 'redoPoor': " + redoPoor + "}");
  }

  /** Starts a plan in JSON, written with single quotes. */
  CalibrationStatus start(String plan) {
    pass(10_000);
    CalibrationStatus started = calibrations.start("ada", "arm", plan(plan));
    id = started.id();
    return started;
  }

  static Plan plan(String text) {
    try {
      return JSON.readValue(text.replace('\'', '"'), Plan.class);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Lets time pass while the device sends. Its status is 400 ms old. */
  void pass(long millis) {
    nowMs += millis;
    devices.put(
        "arm",
        new DeviceStatus(
            "arm",
            "s",
            true,
            8,
            1000.0,
            1000.0,
            0L,
            0L,
            0L,
            "",
            "",
            1000 * (nowMs - 400),
            nowMs - 400,
            List.of(),
            0));
  }

  /** Follows the prompts as a client does, and returns their gestures. */
  List<String> record() {
    List<String> prompted = new ArrayList<>();
    CalibrationStatus status = calibrations.next(id, null, null);
    while (status.prompt() != null) {
      prompted.add(status.prompt().gesture());
      prompts.add(status.prompt());
      pass(Math.round(1000 * status.prompt().seconds()));
      status = calibrations.next(id, status.prompt().number(), 0.0);
    }
    calibrations.next(id, null, null);
    return prompted;
  }
}
