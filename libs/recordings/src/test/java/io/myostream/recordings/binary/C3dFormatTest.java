package io.myostream.recordings.binary;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.myostream.recordings.Recording;
import io.myostream.recordings.SampleFiles;
import io.myostream.signal.Signal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The kinds of C3D that ezc3d does not write: whole numbers, and DEC's and MIPS's byte orders. */
class C3dFormatTest {
  @TempDir Path folder;

  private static ByteBuffer parameter(ByteBuffer file, String name, int type, int bytes) {
    file.put((byte) name.length())
        .put((byte) 1)
        .put(name.getBytes(US_ASCII))
        .putShort((short) (bytes + 6));
    return file.put((byte) type).put((byte) 1).put((byte) (bytes / Math.abs(type)));
  }

  private static ByteBuffer real(ByteBuffer file, int processor, float value) {
    int bits = Float.floatToIntBits(processor == 85 ? 4 * value : value);
    return processor == 85
        ? file.putShort((short) (bits >> 16)).putShort((short) bits)
        : file.putInt(bits);
  }

  @ParameterizedTest
  @CsvSource({"84,SIGNED,-20", "85,SIGNED,100", "86,UNSIGNED,32768"})
  void wholeNumbersAreOffsetAndScaled(int processor, String format, int offset) throws IOException {
    ByteBuffer file =
        ByteBuffer.allocate(1536)
            .order(processor == 86 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    file.put((byte) 2)
        .put((byte) 'P')
        .putShort((short) 0)
        .putShort((short) 2)
        .putShort((short) 1)
        .putShort((short) 2)
        .putShort((short) 0);
    real(file, processor, 0.1f).putShort((short) 3).putShort((short) 2);
    real(file, processor, 100).position(512).put(new byte[] {1, 'P', 1, (byte) processor});
    file.put((byte) 6)
        .put((byte) -1)
        .put("ANALOG".getBytes(US_ASCII))
        .putShort((short) 3)
        .put((byte) 0);
    parameter(file, "USED", 2, 2).putShort((short) 1).put((byte) 0);
    parameter(file, "OFFSET", 2, 2).putShort((short) offset).put((byte) 0);
    parameter(file, "FORMAT", -1, format.length()).put(format.getBytes(US_ASCII)).put((byte) 0);
    real(parameter(file, "SCALE", 4, 4), processor, 0.5f).put((byte) 0);
    real(parameter(file, "GEN_SCALE", 4, 4), processor, 3).put((byte) 0);
    file.position(1024);
    for (int value : new int[] {2, -4, 6, 0}) {
      file.putShort((short) (offset + value));
    }

    Recording recording = SampleFiles.read(folder, file.array(), Map.of());

    assertThat(recording.signal()).isEqualTo(new Signal(new float[] {3, -6, 9, 0}));
    assertThat(recording.info().sampleRateHz()).isEqualTo(200);
  }
}
