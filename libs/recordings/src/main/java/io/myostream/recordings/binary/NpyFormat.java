package io.myostream.recordings.binary;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** NumPy's .npy files, versions 1 to 3: one array of real numbers, in either order. */
public final class NpyFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "npy",
          "a NumPy array",
          List.of(".npy"),
          FileFormat.startingWith("\u0093NUMPY"),
          NpyFormat::read);

  private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=])([iu][1248]|f[48])'");
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([^)]*)\\)");
  private static final int MAX_HEADER = 1 << 16;
  private static final int BLOCK_VALUES = 1 << 17;

  private NpyFormat() {}

  /** Reads the file into the collector. */
  public static Reading read(Path file, Manifest manifest, SampleCollector samples)
      throws IOException {
    try (FileChannel channel = Bytes.openSeekable(file)) {
      ByteBuffer start = Bytes.read(channel, 0, 12).order(LITTLE_ENDIAN);
      int headerAt = start.get(6) == 1 ? 10 : 12;
      int length = headerAt == 10 ? Short.toUnsignedInt(start.getShort(8)) : start.getInt(8);
      if (length < 0 || length > MAX_HEADER) {
        throw new EOFException();
      }
      String header = UTF_8.decode(Bytes.read(channel, headerAt, length)).toString();
      Matcher type = TYPE.matcher(header);
      if (!type.find()) {
        throw new BadFile(
            "its array does not hold plain real numbers; save it again with numpy.save(name,"
                + " array.astype('float32'))");
      }
      long[] shape = shape(header);
      Reading reading = new Reading("NumPy array");
      boolean transposed = Rows.isTransposed(shape[0], shape[1], reading);
      Layout layout =
          new Layout(
              headerAt + (long) length,
              shape[transposed ? 1 : 0],
              shape[transposed ? 0 : 1],
              header.matches("(?s).*'fortran_order':\\s*True.*") != transposed,
              type.group(2),
              type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : LITTLE_ENDIAN);
      layout.read(channel, Rows.unnamed(layout.channels(), manifest, reading, samples));
      return reading;
    }
  }

  private static long[] shape(String header) {
    Matcher shape = SHAPE.matcher(header);
    if (!shape.find() || !shape.group(1).matches("(\\s*\\d{1,12}L?\\s*(,|$)\\s*){1,8}")) {
      throw new BadFile("its header gives no shape of samples by channels; save the array again");
    }
    long[] all =
        Pattern.compile("\\d+")
            .matcher(shape.group(1))
            .results()
            .mapToLong(digits -> Long.parseLong(digits.group()))
            .toArray();
    long[] real = all.length <= 2 ? all : Arrays.stream(all).filter(size -> size != 1).toArray();
    if (real.length > 2 || Arrays.stream(all).anyMatch(size -> size == 0)) {
      throw new BadFile(
          "its array has the shape "
              + Arrays.toString(all)
              + "; save each recording as its own array of samples by channels");
    }
    return new long[] {real.length > 0 ? real[0] : 1, real.length > 1 ? real[1] : 1};
  }

  /** {@code byChannel}: each channel's samples lie together. */
  private record Layout(
      long offset, long length, long channels, boolean byChannel, String type, ByteOrder order) {
    void read(FileChannel file, Rows rows) throws IOException {
      int width = type.charAt(1) - '0';
      int most = (int) Math.max(1, BLOCK_VALUES / channels);
      for (long from = 0; from < length; from += most) {
        int count = (int) Math.min(most, length - from);
        ByteBuffer block = ByteBuffer.allocate((int) (count * channels * width)).order(order);
        if (byChannel) {
          for (int c = 0; c < channels; c++) {
            block.put(Bytes.read(file, offset + (c * length + from) * width, count * width));
          }
        } else {
          block.put(Bytes.read(file, offset + from * channels * width, block.capacity()));
        }
        for (int i = 0; i < count; i++) {
          int row = i;
          rows.add(
              c -> value(block, width * (byChannel ? c * count + row : row * (int) channels + c)));
        }
      }
    }

    private double value(ByteBuffer block, int at) {
      return switch (type) {
        case "f4" -> (double) block.getFloat(at);
        case "f8" -> block.getDouble(at);
        case "i1" -> (double) block.get(at);
        case "u1" -> (double) Byte.toUnsignedInt(block.get(at));
        case "i2" -> (double) block.getShort(at);
        case "u2" -> (double) Short.toUnsignedInt(block.getShort(at));
        case "i4" -> (double) block.getInt(at);
        case "u4" -> (double) Integer.toUnsignedLong(block.getInt(at));
        case "i8" -> (double) block.getLong(at);
        default -> (double) block.getLong(at) + (block.getLong(at) < 0 ? 0x1p64 : 0);
      };
    }
  }
}
