package io.myostream.training.calibration;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.platform.kafka.Table;
import io.myostream.schemas.Calibration;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/** The calibrations in their topic. A new one makes room by dropping the least recently changed. */
@Singleton
final class CalibrationStore {
  static final int MAX_KEPT = 1000;

  private final Table<Calibration> table;
  private final ObjectMapper json;

  CalibrationStore(Table<Calibration> table, ObjectMapper json) {
    this.table = table;
    this.json = json;
  }

  /** Makes room for a new calibration, and returns it with no steps and not yet stored. */
  Calibration draft(String subject, String deviceId, Plan plan, long nowMicros) {
    Set<String> surplus =
        table
            .catchUp()
            .values()
            .sorted(Comparator.comparingLong(Calibration::getUpdatedAtMicros).reversed())
            .skip(MAX_KEPT - 1)
            .map(Calibration::getCalibrationId)
            .collect(Collectors.toSet());
    if (!surplus.isEmpty()) {
      table.removeIf(one -> surplus.contains(one.getCalibrationId()));
    }
    return Calibration.newBuilder()
        .setCalibrationId(UUID.randomUUID().toString().replace("-", "").substring(0, 12))
        .setSubject(subject)
        .setDeviceId(deviceId)
        .setPlan(json.valueToTree(plan).toString())
        .setSteps(new ArrayList<>())
        .setCreatedAtMicros(nowMicros)
        .setUpdatedAtMicros(nowMicros)
        .build();
  }

  /** A deep copy of what any replica has last stored, for the caller to change. */
  Calibration read(String id) {
    Calibration copy =
        Calibration.newBuilder(
                table
                    .catchUp()
                    .get(id)
                    .orElseThrow(
                        () -> new NotFoundException("there is no calibration '" + id + "'")))
            .build();
    copy.setSteps(new ArrayList<>(copy.getSteps()));
    return copy;
  }

  /** Every calibration, oldest first. The caller must not change them. */
  List<Calibration> list() {
    return table
        .catchUp()
        .values()
        .sorted(Comparator.comparingLong(Calibration::getCreatedAtMicros))
        .toList();
  }

  void add(Calibration draft) {
    table.put(draft.getCalibrationId(), draft);
  }

  /** Stores a change, unless the calibration has been erased since it was read. */
  void update(Calibration changed, long nowMicros) {
    Calibration next = Calibration.newBuilder(changed).setUpdatedAtMicros(nowMicros).build();
    table.update(next.getCalibrationId(), stored -> stored.map(old -> next));
  }

  /** Marks a device's open calibrations as closed, and returns them. */
  List<Calibration> closeAllOf(String deviceId) {
    List<Calibration> open =
        list().stream()
            .filter(one -> one.getDeviceId().equals(deviceId) && Draft.isOpen(one))
            .toList();
    for (Calibration one : open) {
      table.update(
          one.getCalibrationId(),
          stored -> stored.map(now -> Calibration.newBuilder(now).setClosed(true).build()));
    }
    return open;
  }

  void setPlan(Calibration calibration, Plan plan) {
    calibration.setPlan(json.valueToTree(plan).toString());
  }

  /** A plan's mode alone, which can be read even where a later release wrote the rest. */
  String modeOf(Calibration calibration) {
    try {
      return json.readTree(calibration.getPlan()).path("mode").asText(Mode.GESTURES.word());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  Plan planOf(Calibration calibration) {
    try {
      return json.readValue(calibration.getPlan(), Plan.class);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
