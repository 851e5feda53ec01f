package io.myostream.platform.supervision;

/** The ways in which code can go wrong, for injection into a loop. */
public enum Fault {
  EXCEPTION,
  ERROR,
  HANG;

  /**
   * Goes wrong on this thread. A hang lasts until the supervisor interrupts it; the watchdog's
   * ticks for that loop are hurried, so that no test waits for a real timeout.
   */
  public void strike(Supervisor supervisor, String loop) {
    switch (this) {
      case EXCEPTION -> throw new IllegalStateException("injected");
      case ERROR -> throw new StackOverflowError("injected");
      default -> {
        for (int ticks = 0; !Thread.currentThread().isInterrupted(); ticks++) {
          if (ticks > 100_000) {
            supervisor.fatal("nothing watches " + loop);
            break;
          }
          supervisor.tick(loop);
        }
        throw new IllegalStateException("injected hang", new InterruptedException());
      }
    }
  }
}
