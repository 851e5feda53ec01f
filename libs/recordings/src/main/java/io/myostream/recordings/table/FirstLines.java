package io.myostream.recordings.table;

import io.myostream.recordings.format.BadFile;
import io.myostream.signal.problem.Remedy;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The lines of a text file from which its layout is worked out.
 *
 * @param skipped the lines before them
 * @param content those that have digits, up to where a second table may begin
 */
record FirstLines(long skipped, List<String> lines, List<String> content) {
  private static final int HEAD_LINES = 600;
  private static final int MAX_CHARACTERS = 4 << 20;
  private static final int SAMPLE_LINES = 50;
  private static final int MIN_TABLE_LINES = 16;
  private static final Pattern TOKEN_END = Pattern.compile("[\\s,;|\"]+");
  private static final Pattern VICON_SECTION =
      Pattern.compile(
          "\"?(Events|Joints|Model Outputs|Segments|Trajectories|Gait Cycle"
              + " Parameters)\"?[\\s,;]*");

  static FirstLines of(TextFile file) throws IOException {
    FirstLines top = read(file, 0);
    if (!top.lines.isEmpty() && VICON_SECTION.matcher(top.lines.get(0)).matches()) {
      // Of the tables in a Vicon export, the one called Devices has the EMG.
      try (BufferedReader text = file.open()) {
        long number = 0;
        for (String line; (line = text.readLine()) != null; number++) {
          if (VendorHeaders.isViconDevices(line)) {
            return read(file, number);
          }
        }
      }
    }
    return top;
  }

  private static FirstLines read(TextFile file, long skipped) throws IOException {
    List<String> lines = new ArrayList<>();
    try (BufferedReader text = file.open()) {
      long number = 0;
      long characters = 0;
      for (String line;
          lines.size() < HEAD_LINES
              && characters < MAX_CHARACTERS
              && (line = text.readLine()) != null; ) {
        if (number++ >= skipped) {
          lines.add(line);
          characters += line.length();
        }
      }
    }
    // A board prints a few lines of noise as it starts.
    long binary =
        lines.stream()
            .limit(SAMPLE_LINES)
            .filter(line -> line.chars().anyMatch(c -> c < '\t'))
            .count();
    if (10 * binary > Math.min(lines.size(), SAMPLE_LINES)) {
      throw new BadFile(
          "it is not text, nor a format that Myostream recognises; for headerless 16-bit samples"
              + " state the format int16le and the channels",
          Remedy.STATE_RAW_FORMAT);
    }
    List<String> content = new ArrayList<>();
    int numeric = 0;
    for (String line : lines) {
      if (!TableHead.isComment(line)) {
        List<String> tokens =
            TOKEN_END.splitAsStream(line).filter(token -> !token.isEmpty()).limit(16).toList();
        long numbers = tokens.stream().filter(NumberStyle::looksNumeric).count();
        if (numbers == 0 && !tokens.isEmpty() && numeric >= MIN_TABLE_LINES) {
          break;
        }
        numeric += numbers > 1 && 2 * numbers >= tokens.size() ? 1 : 0;
        if (line.chars().anyMatch(Character::isDigit)) {
          content.add(line);
        }
      }
    }
    return new FirstLines(skipped, lines, content);
  }

  /** Lines that are most likely data: the last of the content. */
  List<String> sample() {
    return content.subList(
        Math.max(content.size() / 2, content.size() - SAMPLE_LINES), content.size());
  }
}
