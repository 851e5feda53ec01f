package io.myostream.recordings.binary;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.signal.Numbers;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** One stream of an XDF file: its header, its clock's offsets, and how its samples are stored. */
final class XdfStream {
  private static final int MAX_HEADER_BYTES = 2 << 20;
  private static final Map<String, String> TYPES =
      Map.of(
          "int8",
          "i1",
          "int16",
          "i2",
          "int32",
          "i4",
          "int64",
          "i8",
          "float32",
          "f4",
          "double64",
          "f8");

  final String name;
  final String type;
  final int channels;
  final double rateHz;
  private final List<Element> described;

  /** Null for a stream of texts. */
  private final StoredNumbers.@Nullable Type stored;

  private final NavigableMap<Double, Double> offsets = new TreeMap<>();
  private final double[] values;
  private String text = "";
  private double time;

  XdfStream(ByteBuffer header) {
    Element info = parse(header);
    name = field(info, "name");
    type = field(info, "type");
    channels = (int) BadFile.number(field(info, "channel_count"), "a stream's number of channels");
    rateHz = BadFile.number(field(info, "nominal_srate").replace(',', '.'), "a stream's rate");
    String format = field(info, "channel_format");
    String code = TYPES.get(format);
    if (channels < 0 || (code == null && !format.equals("string"))) {
      throw new BadFile("the header of its stream '" + name + "' cannot be right; record it again");
    }
    stored =
        code == null
            ? null
            : new StoredNumbers.Type(code.charAt(0), code.charAt(1) - '0', LITTLE_ENDIAN);
    values = new double[Math.min(channels, Manifest.MAX_CHANNELS)];
    described =
        children(info, "desc").stream()
            .flatMap(desc -> children(desc, "channels").stream())
            .flatMap(list -> children(list, "channel").stream())
            .toList();
  }

  private static Element parse(ByteBuffer xml) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "64");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      // Some devices write a unit such as µV in their own code page, which is not valid UTF-8.
      String lenient =
          UTF_8
              .decode(xml.slice(xml.position(), Math.min(xml.remaining(), MAX_HEADER_BYTES)))
              .toString()
              .replace("\ufffdV", "uV");
      return builder.parse(new ByteArrayInputStream(lenient.getBytes(UTF_8))).getDocumentElement();
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw (BadFile)
          new BadFile(
                  "the XML header of one of its streams is damaged or too large; copy it again from"
                      + " its source")
              .initCause(e);
    }
  }

  private static List<Element> children(Element parent, String tag) {
    List<Element> found = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element element && element.getTagName().equals(tag)) {
        found.add(element);
      }
    }
    return found;
  }

  private static String field(Element parent, String tag) {
    return children(parent, tag).stream()
        .map(element -> element.getTextContent().strip().replaceAll("\\p{Cc}", " "))
        .findFirst()
        .orElse("");
  }

  /** Each channel's label, unit or type; empty text where the header gives none. */
  List<String> ofChannels(String tag) {
    return IntStream.range(0, values.length)
        .mapToObj(c -> c < described.size() ? field(described.get(c), tag) : "")
        .toList();
  }

  boolean holdsMarkers() {
    return channels > 0
        && (stored == null
            || type.matches("(?i)markers?|events?|triggers?|stim")
            || (rateHz == 0 && channels == 1 && !type.matches("(?i)s?emg")));
  }

  void addOffset(ByteBuffer chunk) {
    offsets.put(chunk.getDouble(), chunk.getDouble());
  }

  /** A time of this stream's computer, by the recorder's clock. */
  double onRecorder(double own) {
    return offsets.isEmpty()
        ? own
        : own + requireNonNullElse(offsets.floorEntry(own), offsets.firstEntry()).getValue();
  }

  /** Reads a chunk's samples, and after each gives its time. One with no stamp follows the last. */
  void readSamples(ByteBuffer chunk, DoubleConsumer each) {
    for (long left = XdfChunks.count(chunk); left > 0; left--) {
      byte stampBytes = chunk.get();
      if (stampBytes != 0 && stampBytes != Double.BYTES) {
        throw new BufferUnderflowException();
      }
      time = stampBytes != 0 ? chunk.getDouble() : time + (rateHz > 0 ? 1 / rateHz : 0);
      for (int c = 0; c < channels; c++) {
        long length = stored == null ? XdfChunks.count(chunk) : stored.width();
        if (length > chunk.remaining()) {
          throw new BufferUnderflowException();
        }
        if (stored != null && c < values.length) {
          values[c] = stored.read(chunk, chunk.position());
        } else if (c == 0) {
          text = UTF_8.decode(chunk.slice(chunk.position(), (int) length)).toString();
        }
        chunk.position(chunk.position() + (int) length);
      }
      each.accept(time);
    }
  }

  /** A value of the sample just read. */
  double value(int channel) {
    return values[channel];
  }

  /** The first value of the sample just read, as a label. */
  String marker() {
    return stored == null
        ? text.strip()
        : Double.isFinite(values[0]) ? Numbers.plain(values[0]) : "";
  }
}
