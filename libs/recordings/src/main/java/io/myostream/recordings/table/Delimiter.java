package io.myostream.recordings.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.myostream.recordings.format.BadFile;
import java.util.ArrayList;
import java.util.List;

/** What separates the cells of a row. Of two that fit a file equally well, the earlier wins. */
enum Delimiter {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  BAR('|'),
  SPACE(' ');

  private final char character;

  Delimiter(char character) {
    this.character = character;
  }

  static Delimiter named(String name) {
    for (Delimiter delimiter : values()) {
      if (name.equalsIgnoreCase(delimiter.name())
          || name.equals(String.valueOf(delimiter.character))) {
        return delimiter;
      }
    }
    throw new BadFile(
        "the delimiter '" + name + "' is unknown; write comma, semicolon, tab, bar or space");
  }

  /** The delimiter under which the largest share of these rows' cells are numbers. */
  static Delimiter fitting(List<String> lines) {
    Delimiter best = TAB;
    double bestShare = 0;
    for (Delimiter delimiter : values()) {
      List<String> cells =
          lines.stream()
              .flatMap(line -> delimiter.split(line).stream())
              .filter(cell -> !cell.isEmpty())
              .toList();
      double share =
          (double) cells.stream().filter(NumberStyle::looksNumeric).count()
              / Math.max(1, cells.size());
      // With one cell to a row the delimiter is not in use, which must not win a tie.
      share *= cells.size() > 1.5 * lines.size() ? 1 : 0.5;
      // Between tabs, a space is part of a cell such as "5 ms", unless it parts only numbers.
      if (delimiter == SPACE
          && share < 1
          && lines.stream().allMatch(line -> line.strip().contains("\t"))) {
        share *= 0.5;
      }
      if (share > bestShare) {
        best = delimiter;
        bestShare = share;
      }
    }
    return best;
  }

  /** The cells of a line, trimmed and unquoted, without the empty ones at its end. */
  List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    String text = this == SPACE ? line.replace('\t', ' ') : line;
    for (String raw : text.indexOf('"') < 0 ? plainCells(text) : quotedCells(text)) {
      String cell = raw.replace('\u00a0', ' ').strip();
      if (this != SPACE || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private List<String> plainCells(String line) {
    List<String> cells = new ArrayList<>();
    int from = 0;
    for (int to; (to = line.indexOf(character, from)) >= 0; from = to + 1) {
      cells.add(line.substring(from, to));
    }
    cells.add(line.substring(from));
    return cells;
  }

  private List<String> quotedCells(String line) {
    try {
      return CsvReader.builder()
          .fieldSeparator(character)
          .trimWhitespacesAroundQuotes(this != SPACE && this != TAB)
          .ofSingleCsvRecord(line)
          .getFields();
    } catch (CsvParseException e) {
      // Stray quotes: the cells then fail as numbers, with their line named.
      return plainCells(line);
    }
  }
}
