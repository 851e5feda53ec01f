package io.myostream.recordings.simulator;

import static io.myostream.recordings.simulator.SimulatedArm.MUSCLES;

import java.util.Random;

/** A ring of electrodes round a simulated forearm. Each hears the muscles near it, and hum. */
final class Armband {
  private static final double FULL_EFFORT_UV = 300;
  private static final double ELECTRODE_NOISE_UV = 8;

  private final double[][] pickup;
  private final double[] hum;
  private final double[] contact;
  private final double[] seating;

  /** Where the first electrode lies, counted in muscles. */
  private double turn;

  private int direction = 1;

  Armband(int channels, Random anatomy, Random chance) {
    turn = anatomy.nextDouble() + 0.05 * chance.nextGaussian();
    pickup = new double[channels][MUSCLES];
    hum = new double[channels];
    contact = new double[channels];
    seating = new double[channels];
    for (int c = 0; c < channels; c++) {
      contact[c] = Math.exp(0.2 * anatomy.nextGaussian() + 0.05 * chance.nextGaussian());
      hum[c] = 5 + 15 * chance.nextDouble();
      seating[c] = 1;
    }
    rotate(0);
  }

  int channels() {
    return pickup.length;
  }

  void rotate(double degrees) {
    turn += degrees / 360 * MUSCLES;
    for (int c = 0; c < pickup.length; c++) {
      for (int m = 0; m < MUSCLES; m++) {
        double place = (double) (direction * c) * MUSCLES / pickup.length + turn;
        double apart = Math.IEEEremainder(place - m, MUSCLES);
        pickup[c][m] = FULL_EFFORT_UV * contact[c] * seating[c] * Math.exp(-apart * apart / 1.5);
      }
    }
  }

  void mirror() {
    direction = -direction;
    rotate(0);
  }

  void reseat(Random chance) {
    double skin = 0.15 * chance.nextGaussian();
    for (int c = 0; c < seating.length; c++) {
      seating[c] = Math.exp(skin + 0.1 * chance.nextGaussian());
      hum[c] = 5 + 15 * chance.nextDouble();
    }
    rotate(3 * chance.nextGaussian());
  }

  /** One sample of one channel, in microvolts. */
  float hear(int channel, double[] muscles, double mains, Random chance) {
    double value = hum[channel] * mains + ELECTRODE_NOISE_UV * chance.nextGaussian();
    for (int m = 0; m < MUSCLES; m++) {
      value += pickup[channel][m] * muscles[m];
    }
    return (float) value;
  }
}
