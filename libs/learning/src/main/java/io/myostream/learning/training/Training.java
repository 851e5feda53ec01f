package io.myostream.learning.training;

import io.myostream.learning.torch.Descent;

/** How a network is trained. */
public record Training(
    @Setting("sgd or adam") Descent.Optimizer optimizer,
    @Setting(value = "learning rate", min = 1e-9, max = 1e6) double rate,
    @Setting(value = "momentum, or Adam's first decay rate", min = 0, max = 0.999) double momentum,
    @Setting(value = "L2 penalty on the weights", min = 0, max = 10) double l2,
    @Setting(value = "windows per step", min = 2, max = 4096) int batch,
    @Setting(value = "the most passes over the data", max = 10_000) int epochs,
    @Setting(
            value = "epochs without gain on held-out repetitions before it stops; 0 holds none out",
            min = 0,
            max = 10_000)
        int patience,
    @Setting("weigh all gestures equally, however many windows each has") boolean balance,
    @Setting("z-score or min-max") Scaling scaling,
    @Setting(value = "updates in each epoch; 0 for one pass over the data", min = 0, max = 100_000)
        int epochSteps) {

  /** The same, with one pass over the data in each epoch. */
  public Training(
      Descent.Optimizer optimizer,
      double rate,
      double momentum,
      double l2,
      int batch,
      int epochs,
      int patience,
      boolean balance,
      Scaling scaling) {
    this(optimizer, rate, momentum, l2, batch, epochs, patience, balance, scaling, 0);
  }

  /** Adam with its default decay rates. */
  public static Training adam(double rate, int batch, int epochs, int patience) {
    return new Training(
        Descent.Optimizer.ADAM, rate, 0.9, 0, batch, epochs, patience, true, Scaling.Z_SCORE);
  }

  /** The update rule, at this share of the learning rate. */
  Descent descent(double share) {
    return new Descent(optimizer, share * rate, momentum, l2);
  }
}
