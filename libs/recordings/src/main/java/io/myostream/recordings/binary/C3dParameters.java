package io.myostream.recordings.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The parameter section of a C3D file, whose entries go by names such as ANALOG:RATE. */
final class C3dParameters {
  static final int BLOCK = 512;
  private static final int INTEL = 84;
  private static final int DEC = 85;
  private static final int MIPS = 86;
  private static final int TEXT = -1;

  /** {@code type} is the bytes in a value, or -1 for text, whose lines are {@code first} long. */
  private record Entry(int type, int first, ByteBuffer data) {}

  private final int processor;
  private final Map<String, Entry> entries = new HashMap<>();

  C3dParameters(FileChannel file) throws IOException {
    long start = (Byte.toUnsignedInt(Bytes.read(file, 0, 1).get()) - 1L) * BLOCK;
    processor = Bytes.read(file, start, 4).get(3);
    if (processor < INTEL || processor > MIPS) {
      throw new BadFile("its C3D parameters name no known processor; export the trial again");
    }
    // Some writers understate the section's blocks, and its last entry marks the end anyway.
    ByteBuffer bytes =
        Bytes.read(file, start, (int) Math.min(255L * BLOCK, file.size() - start)).order(order());
    Map<Integer, String> groups = new HashMap<>();
    Map<Map.Entry<Integer, String>, Entry> found = new HashMap<>();
    for (int at = 4, step = 1;
        step > 0 && at + 2 < bytes.limit() && bytes.get(at) != 0;
        at += step) {
      int group = bytes.get(at + 1);
      String name = text(bytes.slice(at + 2, Math.abs(bytes.get(at)))).toUpperCase(Locale.ROOT);
      at += 2 + Math.abs(bytes.get(at));
      step = Short.toUnsignedInt(bytes.getShort(at));
      if (group < 0) {
        groups.put(-group, name);
      } else {
        found.put(Map.entry(group, name), entry(bytes, at + 2));
      }
    }
    found.forEach(
        (key, entry) -> entries.put(groups.get(key.getKey()) + ":" + key.getValue(), entry));
  }

  private Entry entry(ByteBuffer bytes, int at) {
    int type = bytes.get(at);
    int rank = Byte.toUnsignedInt(bytes.get(at + 1));
    long size = Math.abs(type);
    for (int d = 0; d < rank; d++) {
      size = Math.min(Integer.MAX_VALUE, size * Byte.toUnsignedInt(bytes.get(at + 2 + d)));
    }
    return new Entry(
        type,
        rank == 0 ? 1 : Byte.toUnsignedInt(bytes.get(at + 2)),
        bytes.slice(at + 2 + rank, (int) size).order(order()));
  }

  private static String text(ByteBuffer bytes) {
    return ISO_8859_1.decode(bytes).toString().trim();
  }

  ByteOrder order() {
    return processor == MIPS ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** DEC's floats have their halves exchanged, and an exponent that is larger by 2. */
  double real(ByteBuffer bytes, int at) {
    return processor == DEC
        ? Float.intBitsToFloat(Integer.rotateLeft(bytes.getInt(at), 16)) / 4.0
        : bytes.getFloat(at);
  }

  /** More than 255 values continue in NAME2, NAME3 and so on. */
  private List<Entry> parts(String name) {
    List<Entry> parts = new ArrayList<>();
    for (Entry part = entries.get(name);
        part != null;
        part = entries.get(name + (parts.size() + 1))) {
      parts.add(part);
    }
    return parts;
  }

  /** None if it is absent. */
  List<Double> numbers(String name) {
    List<Double> values = new ArrayList<>();
    for (Entry part : parts(name)) {
      for (int at = 0; part.type() > 0 && at < part.data().limit(); at += part.type()) {
        values.add(
            switch (part.type()) {
              case Float.BYTES -> real(part.data(), at);
              case Short.BYTES -> (double) part.data().getShort(at);
              default -> (double) part.data().get(at);
            });
      }
    }
    return values;
  }

  double number(String name, double otherwise) {
    return numbers(name).stream().findFirst().orElse(otherwise);
  }

  /** So many lines, with empty text for those that it lacks. */
  List<String> texts(String name, int count) {
    List<String> lines = new ArrayList<>();
    for (Entry part : parts(name)) {
      for (int at = 0; part.type() == TEXT && at < part.data().limit(); at += part.first()) {
        lines.add(text(part.data().slice(at, part.first())));
      }
    }
    while (lines.size() < count) {
      lines.add("");
    }
    return lines.subList(0, count);
  }
}
