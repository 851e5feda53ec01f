package io.myostream.classifier.rejection;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Arrays of finite numbers, as big-endian float32. */
final class Floats {
  private Floats() {}

  static void write(DataOutputStream out, float... values) throws IOException {
    for (float value : values) {
      out.writeFloat(value);
    }
  }

  static float[] read(ByteBuffer in, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = in.getFloat();
      if (!Float.isFinite(values[i])) {
        throw new IllegalArgumentException("a value is " + values[i]);
      }
    }
    return values;
  }
}
