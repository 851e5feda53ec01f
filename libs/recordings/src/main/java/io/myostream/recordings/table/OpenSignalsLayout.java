package io.myostream.recordings.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Reading;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * OpenSignals and BITalino files: a JSON header describes each device, whose columns follow in
 * turn.
 */
final class OpenSignalsLayout {
  private static final ObjectMapper JSON = new ObjectMapper();

  private OpenSignalsLayout() {}

  static Layout of(TableHead head) {
    List<JsonNode> devices = devices(head);
    List<String> names = new ArrayList<>();
    List<Integer> analogue = new ArrayList<>();
    List<Integer> emg = new ArrayList<>();
    for (JsonNode device : devices) {
      String prefix = devices.size() == 1 ? "" : device.path("device name").asText() + " ";
      device.path("column").forEach(column -> names.add(prefix + column.asText()));
      // The sensors' columns come last, after the sequence number and the digital ones.
      JsonNode sensors = device.path("sensor");
      for (int s = Math.max(0, sensors.size() - device.path("column").size());
          s < sensors.size();
          s++) {
        int column = names.size() - sensors.size() + s;
        analogue.add(column);
        if (sensors.path(s).asText().toUpperCase(Locale.ROOT).contains("EMG")) {
          emg.add(column);
        }
      }
    }
    if (names.size() != head.width() || analogue.isEmpty()) {
      throw new BadFile(
          "its OpenSignals header describes "
              + names.size()
              + " columns with "
              + analogue.size()
              + " sensors, but its rows have "
              + head.width());
    }
    if (devices.stream().map(device -> device.path("sampling rate").asDouble()).distinct().count()
        > 1) {
      throw new BadFile(
          "its devices have different sample rates; export each to a file of its own");
    }
    Reading reading = new Reading("OpenSignals");
    reading.setRate(devices.get(0).path("sampling rate").asDouble(), "header");
    if (emg.isEmpty()) {
      reading.warn(
          "no sensor is marked as EMG, so all analogue channels are read; name the columns that"
              + " are",
          Remedy.CHOOSE_COLUMNS);
    }
    return new Layout(head, names, emg.isEmpty() ? analogue : emg, reading);
  }

  private static List<JsonNode> devices(TableHead head) {
    String line =
        head.preamble().stream().filter(text -> text.contains("{")).findFirst().orElse("{");
    // A spreadsheet quotes the line when it saves the file.
    String json =
        (line.startsWith("\"") ? line.replace("\"\"", "\"") : line).substring(line.indexOf('{'));
    try {
      return JSON.readTree(json)
          .valueStream()
          .sorted(Comparator.comparingInt(device -> device.path("position").asInt()))
          .toList();
    } catch (JsonProcessingException e) {
      throw new BadFile(
          "the JSON in its OpenSignals header is missing or damaged; export the recording again");
    }
  }
}
