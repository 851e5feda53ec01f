package io.myostream.learning.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Draws the windows of each update, without replacement until all have been drawn. */
final class Batches {
  private final List<Integer> order;
  private final int perPass;
  private final Random random;
  private int drawn;

  Batches(int windows, int batch, Random random) {
    order = new ArrayList<>(IntStream.range(0, windows).boxed().toList());
    perPass = Math.max(1, Math.round((float) windows / batch));
    this.random = random;
  }

  /** How many batches hold every window once. */
  int perPass() {
    return perPass;
  }

  /**
   * Indices of windows. Batches are of equal size: a very small one would disturb the batch norms.
   */
  List<Integer> next() {
    int place = drawn++ % perPass;
    if (place == 0) {
      Collections.shuffle(order, random);
    }
    return order.subList(
        boundary(order.size(), place, perPass), boundary(order.size(), place + 1, perPass));
  }

  /** Where a part starts, when so many items are cut into equal parts. */
  static int boundary(int items, int part, int parts) {
    return (int) ((long) items * part / parts);
  }
}
