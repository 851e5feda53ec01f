package io.myostream.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.myostream.cli.terminal.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Says why devices may give no gestures. They can be followed all the same, and may yet start. */
public final class DeviceWarnings {
  private DeviceWarnings() {}

  /** A sentence for each of these devices that is unknown or has a problem. */
  public static List<String> of(Api api, List<String> devices) {
    List<String> warnings = new ArrayList<>();
    if (devices.isEmpty()) {
      return warnings;
    }
    Map<String, String> problems = new HashMap<>();
    for (JsonNode known : api.get("devices")) {
      problems.put(known.path("deviceId").asText(), known.path("problem").asText());
    }
    for (String device : devices) {
      String problem = problems.get(device);
      if (problem == null) {
        warnings.add(
            "Warning: the device '"
                + device
                + "' has sent no frame"
                + Spelling.suggestion(device, problems.keySet()).orElse("."));
      } else if (!problem.isEmpty()) {
        warnings.add("Warning: the device '" + device + "' has a problem: " + problem + ".");
      }
    }
    return warnings;
  }
}
