package io.myostream.classifier.fit;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Base64;
import java.util.List;

/** Rows of numbers as the text of a model part: big-endian float32, in Base64. */
final class PackedFloats {
  private final FloatBuffer numbers;

  /** Starts to read a text. */
  PackedFloats(String text) {
    numbers = ByteBuffer.wrap(Base64.getDecoder().decode(text)).asFloatBuffer();
  }

  static String toText(List<float[]> rows) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * rows.stream().mapToInt(row -> row.length).sum());
    rows.forEach(bytes.asFloatBuffer()::put);
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  /** The next rows. Refuses a text that is too short, or a number that is not finite. */
  float[][] rows(int count, int length) {
    if (length < 1 || (long) count * length > numbers.remaining()) {
      throw damaged();
    }
    float[][] rows = new float[count][length];
    for (float[] row : rows) {
      numbers.get(row);
      for (float value : row) {
        if (!Float.isFinite(value)) {
          throw damaged();
        }
      }
    }
    return rows;
  }

  float[] row(int length) {
    return rows(1, length)[0];
  }

  /** Refuses a text that goes on. */
  void finish() {
    if (numbers.hasRemaining()) {
      throw damaged();
    }
  }

  static IllegalArgumentException damaged() {
    return new IllegalArgumentException(
        "the model's numbers for self-fitting are damaged, or do not fit its card; train it again");
  }
}
