package io.myostream.recordings.table;

/** Tells what the columns of a live source hold, by the names that the file readers know. */
public final class LiveColumns {
  /** What a name says of its column. */
  public enum Kind {
    /** The name says EMG. */
    EMG,
    /** The name says that it is a channel. */
    CHANNEL,
    TIME,
    COUNTER,
    /** Something that is not signal, such as a label or an accelerometer. */
    OTHER,
    UNKNOWN
  }

  private LiveColumns() {}

  /** What a column of this name holds. */
  public static Kind kind(String name) {
    return ColumnNames.role(name)
        .map(
            role ->
                switch (role) {
                  case SIGNAL -> ColumnNames.saysEmg(name) ? Kind.EMG : Kind.CHANNEL;
                  case TIME -> Kind.TIME;
                  case INDEX -> Kind.COUNTER;
                  default -> Kind.OTHER;
                })
        .orElse(Kind.UNKNOWN);
  }

  /** The unit of voltage at the end of a name, or nothing. */
  public static String unit(String name) {
    return ColumnNames.unit(name);
  }
}
