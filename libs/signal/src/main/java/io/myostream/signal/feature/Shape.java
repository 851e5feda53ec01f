package io.myostream.signal.feature;

/** How spiky and how lopsided a channel is, whatever its size. */
final class Shape {
  static final int VALUES = 4;

  private Shape() {}

  static void write(float[] x, int from, int to, float[] out, int at) {
    double magnitude = 0;
    double squares = 0;
    double cubes = 0;
    double fourths = 0;
    double stepSquares = 0;
    double stepCubes = 0;
    double last = x[from];
    for (int i = from; i < to; i++) {
      double value = x[i];
      double square = value * value;
      double step = value - last;
      magnitude += Math.abs(value);
      squares += square;
      cubes += square * value;
      fourths += square * square;
      stepSquares += step * step;
      stepCubes += step * step * step;
      last = value;
    }
    int n = to - from;
    // A silent channel counts as any other that is constant.
    out[at] = squares == 0 ? 0 : (float) Math.log(magnitude / Math.sqrt(n * squares));
    out[at + 1] = squares == 0 ? 0 : (float) Math.log(n * fourths / squares / squares);
    out[at + 2] = (float) Amplitude.ratio(cubes * Math.sqrt(n), squares * Math.sqrt(squares));
    out[at + 3] = (float) Amplitude.ratio(stepCubes * Math.sqrt(n - 1), stepSquares * Math.sqrt(stepSquares));
  }
}
