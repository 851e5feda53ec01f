package io.myostream.devices.source;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A source as the user writes it, such as {@code serial:/dev/ttyUSB0}.
 *
 * @param target what follows the colon
 */
public record SourceAddress(Kind kind, String target) {
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(?:\\[([^\\]]+)]|([^:\\[\\]/\\s]+))(?::(\\d{1,5}))?");
  private static final int MAX_PORT = 65_535;

  /** The kinds of source. */
  public enum Kind {
    SERIAL("serial:PORT", "lines of numbers on a serial port, as from an Arduino or ESP32"),
    STDIN("stdin", "such lines from another program"),
    TCP("tcp:HOST:PORT", "such lines from a board that listens on the network"),
    UDP("udp:PORT", "such lines in datagrams; udp:0.0.0.0:PORT takes them from the network"),
    LSL("lsl:NAME", "a Lab Streaming Layer stream; 'lsl:' alone lists them"),
    CYTON("cyton:PORT", "an OpenBCI Cyton, with or without the Daisy"),
    MYO("myo:PORT", "a Myo armband, through its own dongle"),
    TRIGNO("trigno:HOST", "the SDK server of Delsys's Trigno Control Utility");

    private final String form;
    private final String description;

    Kind(String form, String description) {
      this.form = form;
      this.description = description;
    }

    public String form() {
      return form;
    }

    public String description() {
      return description;
    }

    /** The word before the colon. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** Whether it sends lines of numbers. */
    public boolean isLines() {
      return this == SERIAL || this == STDIN || this == TCP || this == UDP;
    }
  }

  /** Parses it, or says how to write it. Only {@code lsl:} may lack its target. */
  public static SourceAddress parse(String text) {
    String[] parts = text.split(":", 2);
    String target = parts.length == 1 ? "" : parts[1];
    for (Kind kind : Kind.values()) {
      if (kind.word().equalsIgnoreCase(parts[0])) {
        boolean network = kind == Kind.TCP || kind == Kind.UDP || kind == Kind.TRIGNO;
        SourceAddress address =
            new SourceAddress(kind, network ? target.replaceFirst("^//", "") : target);
        if (kind != Kind.LSL && target.isEmpty() != (kind == Kind.STDIN)) {
          throw address.malformed();
        }
        if (network) {
          address.port();
        }
        return address;
      }
    }
    throw new IllegalArgumentException(
        text.matches("(?i)/dev/.*|COM\\d+")
            ? "say what is on that port: serial:%1$s, cyton:%1$s or myo:%1$s".formatted(text)
            : "there is no source '%s'; there are %s"
                .formatted(
                    text,
                    Arrays.stream(Kind.values())
                        .map(Kind::form)
                        .collect(Collectors.joining(", "))));
  }

  /** The host of a network source. For {@code udp:PORT} it is loopback. */
  public String host() {
    Matcher parts = hostAndPort();
    return requireNonNullElse(parts.group(1), parts.group(2));
  }

  /** The port of a network source. */
  public int port() {
    String digits = hostAndPort().group(3);
    if (digits == null && kind == Kind.TRIGNO) {
      return TrignoStream.COMMAND_PORT;
    }
    if (digits == null || Integer.parseInt(digits) > MAX_PORT) {
      throw malformed();
    }
    return Integer.parseInt(digits);
  }

  private Matcher hostAndPort() {
    Matcher parts =
        HOST_AND_PORT.matcher(
            kind == Kind.UDP && target.matches("\\d+") ? "127.0.0.1:" + target : target);
    if (!parts.matches()) {
      throw malformed();
    }
    return parts;
  }

  private IllegalArgumentException malformed() {
    return new IllegalArgumentException(
        "write the source as " + kind.form + ", not '" + this + "'");
  }

  @Override
  public String toString() {
    return kind.word() + (target.isEmpty() ? "" : ":" + target);
  }
}
