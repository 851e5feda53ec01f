package io.myostream.cli.option;

import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** Changes to how windows become decisions. */
public final class ControlOptions {
  @Option(
      names = "--control-set",
      paramLabel = "NAME=VALUE",
      description =
          "Change a control setting, such as smoothing=vote. 'myostream deploy --settings' lists"
              + " them.")
  Map<String, String> changes = new LinkedHashMap<>();

  /** The changes, by name. */
  public Map<String, String> changes() {
    return changes;
  }
}
