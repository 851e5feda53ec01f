package io.myostream.recordings.binary;

/**
 * A matrix of numbers that need not be in memory. Further dimensions continue its columns.
 *
 * @param layers the product of the dimensions after the second
 */
record NumericArray(long rows, long columns, long layers, Values values) {
  /** Gives one value. */
  @FunctionalInterface
  interface Values {
    double get(long row, long column);
  }

  static NumericArray of(double... vector) {
    return new NumericArray(vector.length, 1, 1, (row, column) -> vector[(int) row]);
  }

  double get(long row, long column) {
    return values.get(row, column);
  }

  /** An element, counted down the columns. */
  double get(long index) {
    return values.get(index % rows, index / rows);
  }

  long size() {
    return rows * columns * layers;
  }

  long length() {
    return Math.max(rows, columns);
  }

  long width() {
    return Math.min(rows, columns);
  }

  boolean isVector() {
    return width() == 1 && layers == 1;
  }

  /** With a row for each sample. Recordings are longer than they are wide. */
  NumericArray upright() {
    return columns > rows
        ? new NumericArray(
            length(), width(), layers, (sample, channel) -> values.get(channel, sample))
        : this;
  }
}
