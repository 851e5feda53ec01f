package io.myostream.recordings.binary;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.UnpackLimit;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the values of HDF5 datasets without holding them in memory. The first use of a chunked
 * dataset unpacks its chunks, one at a time, into a temporary file.
 */
final class Hdf5Arrays implements Closeable {
  static final int REFERENCE_CLASS = 7;
  static final String UNSUPPORTED =
      "uses a compression or a feature of HDF5 that is not read; save it again with gzip, and"
          + " h5py's default libver";
  private static final long MAX_CHUNK_BYTES = 32 << 20;
  private static final long MAX_CHUNKS = 250_000;
  private static final long MAX_WHOLE_VALUES = 1 << 20;
  private static final int MAX_RANK = 8;

  private final FileChannel file;
  private final long base;
  private final UnpackLimit limit;
  private final FileChannel unpacked = Bytes.temporary();

  Hdf5Arrays(FileChannel file, long base, UnpackLimit limit) throws IOException {
    this.file = file;
    this.base = base;
    this.limit = limit;
  }

  /** Calls the library, which believes whatever a file claims and may then throw anything. */
  static <T> T guarded(Callable<T> call) {
    try {
      return call.call();
    } catch (BadFile e) {
      throw e;
    } catch (Exception | OutOfMemoryError | StackOverflowError e) {
      String cause = String.valueOf(e.getMessage());
      throw (BadFile)
          new BadFile(
                  isUnsupported(e)
                      ? "it " + UNSUPPORTED
                      : e instanceof HdfFilterException
                          ? "it is damaged, or " + UNSUPPORTED
                          : cause.contains("No chunk")
                              ? "a part of its signal was never written; save the dataset again"
                                  + " without that part"
                              : "it is cut short or corrupt; copy it again from its source")
              .initCause(e);
    }
  }

  /** Whether the library failed on something valid, such as the newest layouts of HDF5 2. */
  static boolean isUnsupported(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnsupportedHdfException
          || String.valueOf(cause.getMessage()).contains("required filter")) {
        return true;
      }
    }
    return false;
  }

  /** Whether its values are numbers or texts. */
  static boolean isPlain(DataType type) {
    return type instanceof FixedPoint
        || type instanceof FloatingPoint
        || type.getJavaType() == String.class;
  }

  /** A number, or a flat array of numbers of any type. */
  static double[] numbers(Object data) {
    return data instanceof Number one
        ? new double[] {one.doubleValue()}
        : IntStream.range(0, Array.getLength(data))
            .mapToDouble(i -> ((Number) Array.get(data, i)).doubleValue())
            .toArray();
  }

  /** A dataset of numbers as a matrix, whose last dimension is its rows if {@code reversed}. */
  Optional<NumericArray> of(Dataset dataset, boolean reversed) {
    StoredNumbers.Type type = typeOf(dataset.getDataType());
    long[] stored = dataset.getDimensionsAsLong();
    if (type == null || stored.length > MAX_RANK) {
      return Optional.empty();
    }
    long[] shape =
        IntStream.range(0, stored.length)
            .mapToLong(d -> stored[reversed ? stored.length - 1 - d : d])
            .filter(size -> size != 1 || stored.length == 2 || reversed)
            .toArray();
    long rows = shape.length > 0 ? shape[0] : 1;
    long columns = shape.length > 1 ? shape[1] : 1;
    long size = Arrays.stream(stored).reduce(1, Math::multiplyExact);
    if (size <= 0 || rows <= 0 || columns <= 0) {
      return Optional.empty();
    }
    long layers = size / rows / columns;
    return Optional.of(
        new NumericArray(
            rows,
            columns,
            layers,
            new NumericArray.Values() {
              private @Nullable LongToDoubleFunction values;

              @Override
              public double get(long row, long column) {
                if (values == null) {
                  values = guarded(() -> open(dataset, type, size, Math.min(rows, columns)));
                }
                return values.applyAsDouble(
                    reversed ? column * rows + row : row * columns * layers + column);
              }
            }));
  }

  private static StoredNumbers.@Nullable Type typeOf(DataType type) {
    int width = type.getSize();
    if (type instanceof FixedPoint whole
        && Integer.bitCount(width) == 1
        && width <= Long.BYTES
        && whole.getBitPrecision() == Byte.SIZE * width) {
      return new StoredNumbers.Type(whole.isSigned() ? 'i' : 'u', width, whole.getByteOrder());
    }
    return type instanceof FloatingPoint real && (width == Float.BYTES || width == Double.BYTES)
        ? new StoredNumbers.Type('f', width, real.getByteOrder())
        : null;
  }

  /** Each value by its index, in the order in which the last dimension runs fastest. */
  private LongToDoubleFunction open(
      Dataset dataset, StoredNumbers.Type type, long size, long places) throws IOException {
    if (dataset instanceof ChunkedDataset chunked) {
      return unpack(chunked, type, places);
    }
    if (dataset instanceof ContiguousDataset plain) {
      return new StoredNumbers(file, base + plain.getDataAddress(), (double) size, type, places)
          ::get;
    }
    if (size > MAX_WHOLE_VALUES) {
      throw new UnsupportedHdfException("a large dataset that is neither contiguous nor chunked");
    }
    double[] all =
        Arrays.copyOf(
            numbers(dataset.isScalar() ? dataset.getData() : dataset.getDataFlat()), (int) size);
    return index -> all[(int) index];
  }

  private LongToDoubleFunction unpack(ChunkedDataset dataset, StoredNumbers.Type type, long places)
      throws IOException {
    int[] shape = dataset.getDimensions();
    int[] chunk = dataset.getChunkDimensions();
    long[] across =
        IntStream.range(0, shape.length).mapToLong(d -> (shape[d] - 1L) / chunk[d] + 1).toArray();
    long perChunk =
        Arrays.stream(chunk, 0, shape.length).asLongStream().reduce(1, Math::multiplyExact);
    long chunks = Arrays.stream(across).reduce(1, Math::multiplyExact);
    limit.take(Math.multiplyExact(chunks, perChunk * type.width()));
    if (perChunk * type.width() > MAX_CHUNK_BYTES || chunks > MAX_CHUNKS) {
      throw new BadFile(
          "its signal is stored in chunks of over "
              + (MAX_CHUNK_BYTES >> 20)
              + " MB, or in over "
              + MAX_CHUNKS
              + " of them, the limits; rewrite it with 'h5repack -l CONTI'");
    }
    long start = unpacked.size();
    for (long number = 0; number < chunks; number++) {
      int[] offset = new int[shape.length];
      long rest = number;
      for (int d = shape.length - 1; d >= 0; d--) {
        offset[d] = (int) (rest % across[d]) * chunk[d];
        rest /= across[d];
      }
      ByteBuffer bytes = ByteBuffer.wrap(dataset.getDecompressedChunk(offset));
      if (bytes.remaining() != perChunk * type.width()) {
        throw new EOFException();
      }
      while (bytes.hasRemaining()) {
        unpacked.write(bytes);
      }
    }
    StoredNumbers numbers =
        new StoredNumbers(unpacked, start, (double) (chunks * perChunk), type, places);
    return index -> numbers.get(place(index, shape, chunk, across, perChunk));
  }

  /** Where a value lies once the chunks follow one another. */
  private static long place(long index, int[] shape, int[] chunk, long[] across, long perChunk) {
    long place = 0;
    long chunkStep = perChunk;
    long step = 1;
    long rest = index;
    for (int d = shape.length - 1; d >= 0; d--) {
      int at = (int) (rest % shape[d]);
      rest /= shape[d];
      place += at / chunk[d] * chunkStep + at % chunk[d] * step;
      chunkStep *= across[d];
      step *= chunk[d];
    }
    return place;
  }

  @Override
  public void close() throws IOException {
    unpacked.close();
  }
}
