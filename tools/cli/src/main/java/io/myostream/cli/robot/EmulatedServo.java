package io.myostream.cli.robot;

/** What the sketch in examples/arduino/servo does, with no board and no clock of its own. */
public final class EmulatedServo {
  public static final double OPEN_DEGREES = 20;
  public static final double CLOSED_DEGREES = 160;

  private static final double FULL_SPEED_DEGREES_PER_SECOND = 120;
  private static final double MIN_SPEED = 0.25;
  private static final long TIMEOUT_MILLIS = 500;
  private static final int MAX_LINE_BYTES = 95;

  private final StringBuilder line = new StringBuilder();
  private double degrees = 90;
  private double speed;
  private long heardAtMillis = -TIMEOUT_MILLIS - 1;
  private long nowMillis;

  /** Moves on to this time since it was switched on. */
  public void advanceTo(long millis) {
    long movingMillis = Math.max(0, Math.min(millis, heardAtMillis + TIMEOUT_MILLIS) - nowMillis);
    degrees += FULL_SPEED_DEGREES_PER_SECOND * speed * (double) movingMillis / 1000;
    degrees = Math.max(OPEN_DEGREES, Math.min(CLOSED_DEGREES, degrees));
    nowMillis = millis;
  }

  /** Takes a byte from its port. */
  public void accept(byte next) {
    if (next == '\n') {
      if (line.length() <= MAX_LINE_BYTES) {
        obey(line.toString().strip().split(" +", -1));
      }
      line.setLength(0);
    } else if (line.length() <= MAX_LINE_BYTES) {
      line.append((char) (next & 0xFF));
    }
  }

  private void obey(String[] words) {
    if (words.length < 4 || !words[0].equals("gesture")) {
      return;
    }
    double intensity = words[2].matches("\\d+(\\.\\d*)?") ? Double.parseDouble(words[2]) : 0;
    double size = Math.max(MIN_SPEED, Math.min(1, intensity));
    speed =
        switch (words[1]) {
          case "close-hand" -> size;
          case "open-hand" -> -size;
          default -> 0;
        };
    heardAtMillis = nowMillis;
  }

  public double degrees() {
    return degrees;
  }

  /** What it is doing, in a few words. */
  public String activity() {
    if (nowMillis - heardAtMillis > TIMEOUT_MILLIS) {
      return "holding, with no line from drive";
    }
    if (speed == 0) {
      return "holding";
    }
    return speed > 0 ? "closing" : "opening";
  }
}
