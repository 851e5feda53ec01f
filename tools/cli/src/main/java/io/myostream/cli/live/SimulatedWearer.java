package io.myostream.cli.live;

import io.myostream.classifier.Decision;
import io.myostream.cli.client.Api;
import io.myostream.cli.client.Gateway;
import io.myostream.cli.client.Speed;
import io.myostream.recordings.simulator.SimulatedArm;
import io.myostream.recordings.simulator.SimulatedDataset;

/** A simulated arm that streams as a device, and makes whatever gesture it is told to. */
final class SimulatedWearer implements AutoCloseable {
  private static final double FRAME_SECONDS = 0.02;

  private final Thread thread;
  private volatile String gesture = Decision.REST;
  private volatile boolean closed;

  SimulatedWearer(Api api, String device) {
    SimulatedDataset kind = SimulatedDataset.DEFAULT;
    SimulatedArm arm = new SimulatedArm(1, 2, kind.channels(), kind.rateHz());
    int frame = (int) (FRAME_SECONDS * kind.rateHz());
    Gateway gateway =
        new Gateway(
            api, device, kind.channels(), kind.rateHz(), SimulatedArm.UNIT, frame, Speed.REAL);
    thread =
        new Thread(
            () -> {
              for (String making = Decision.REST; !closed; gateway.accept(arm.next(frame))) {
                if (!making.equals(gesture)) {
                  making = gesture;
                  arm.begin(making);
                }
              }
            },
            "simulated-wearer");
    thread.setDaemon(true);
    // The prompts meet the same failure, and report it.
    thread.setUncaughtExceptionHandler((unused, failure) -> closed = true);
    thread.start();
  }

  void make(String next) {
    gesture = next;
  }

  @Override
  public void close() {
    closed = true;
  }
}
