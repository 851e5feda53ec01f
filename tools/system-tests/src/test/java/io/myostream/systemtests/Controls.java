package io.myostream.systemtests;

import java.util.Map;

/** Control settings that keep a test's result from depending on the machine's speed. */
final class Controls {
  /** No window is STALE, however long it takes. A silent device is still LOST. */
  static final Map<String, String> NEVER_STALE = Map.of("max-age", "3600s");

  /** No window is STALE, and no device is LOST. */
  static final Map<String, String> NO_TIMEOUTS = Map.of("max-age", "3600s", "silence", "3600s");

  private Controls() {}
}
