package io.myostream.recordings.table;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.ReadOption;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.format.UnpackLimit;
import io.myostream.signal.problem.Remedy;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Excel workbooks. One sheet is read as a table, whose line numbers are the sheet's rows. */
public final class WorkbookFormat {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "xlsx",
          "a sheet of an Excel workbook",
          List.of(".xlsx"),
          WorkbookFormat::recognises,
          WorkbookFormat::read);

  /** The library keeps a workbook's texts and styles in memory. */
  private static final long MAX_TEXT_BYTES = 32 << 20;

  private static final int MAX_ROWS = 1 << 20;
  private static final int MIN_SIGNAL_ROWS = 50;
  private static final int GLANCE_ROWS = 300;
  private static final double SECONDS_PER_DAY = 86_400;
  private static final Pattern TIME_FORMAT = Pattern.compile("(?i)[hm]]?:(mm|ss)");

  private WorkbookFormat() {}

  private static boolean recognises(Path file, String head) throws IOException {
    if (!head.startsWith("PK\u0003\u0004")) {
      return false;
    }
    try (ZipFile zip = new ZipFile(file.toFile())) {
      return zip.stream().anyMatch(entry -> entry.getName().matches("xl/workbook\\d*\\.xml"));
    }
  }

  private static Reading read(Path file, Manifest manifest, SampleCollector samples)
      throws IOException {
    requireSound(file);
    List<String> others = new ArrayList<>();
    String name;
    try (Transcript table = new Transcript()) {
      try (ReadableWorkbook book =
          new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
        Sheet sheet = choose(book.getSheets().toList(), manifest.variable());
        name = sheet.getName();
        book.getSheets()
            .map(Sheet::getName)
            .filter(other -> !other.equals(sheet.getName()))
            .forEach(others::add);
        copy(sheet, table);
      } catch (BadFile e) {
        throw e;
      } catch (RuntimeException e) {
        throw (EOFException) new EOFException().initCause(e);
      }
      Reading reading = TableFormat.read(table.text(), manifest, samples);
      reading.setFormat("Excel workbook, sheet " + name);
      reading.applied(ReadOption.VARIABLE);
      others.forEach(other -> reading.ignore(other, "another sheet"));
      return reading;
    }
  }

  /** The library checks neither what the parts unpack to, nor their checksums. */
  private static void requireSound(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      UnpackLimit.requireWithin(0, zip.size());
      UnpackLimit declared = new UnpackLimit(file);
      UnpackLimit actual = new UnpackLimit(file);
      zip.stream().forEach(entry -> declared.take(entry.getSize()));
      for (ZipEntry entry : zip.stream().toList()) {
        try (InputStream raw = zip.getInputStream(entry);
            CheckedInputStream in = new CheckedInputStream(actual.counting(raw), new CRC32())) {
          long size = in.transferTo(OutputStream.nullOutputStream());
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new ZipException("wrong checksum");
          }
          if (size > MAX_TEXT_BYTES
              && entry.getName().matches("xl/(sharedStrings|styles|workbook).*")) {
            throw new BadFile(
                "it has over "
                    + (MAX_TEXT_BYTES >> 20)
                    + " MB of text, the limit; store the samples as numbers, or save the sheet as"
                    + " CSV");
          }
        }
      }
    }
  }

  private static Sheet choose(List<Sheet> sheets, @Nullable String wanted) throws IOException {
    List<Sheet> found = new ArrayList<>();
    if (wanted != null) {
      sheets.stream()
          .filter(sheet -> sheet.getName().equalsIgnoreCase(wanted.strip()))
          .forEach(found::add);
    } else if (sheets.size() == 1) {
      found.addAll(sheets);
    } else {
      for (Sheet sheet : sheets) {
        if (sheet.getVisibility() == SheetVisibility.VISIBLE && isLong(sheet)) {
          found.add(sheet);
        }
      }
      if (found.stream().anyMatch(sheet -> ColumnNames.saysEmg(sheet.getName()))) {
        found.removeIf(sheet -> !ColumnNames.saysEmg(sheet.getName()));
      }
    }
    if (found.size() != 1) {
      throw new BadFile(
          (wanted == null ? "" : "it has no sheet '" + wanted + "'; ")
              + "its sheets are "
              + TableHead.listed(sheets.stream().map(Sheet::getName).toList())
              + "; say which has the signal",
          Remedy.CHOOSE_VARIABLE);
    }
    return found.get(0);
  }

  private static boolean isLong(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.limit(GLANCE_ROWS)
              .filter(row -> row.stream().anyMatch(cell -> text(cell).matches("-?\\d.*")))
              .count()
          >= MIN_SIGNAL_ROWS;
    }
  }

  private static void copy(Sheet sheet, Transcript table) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      int written = 0;
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); written++) {
        Row row = each.next();
        for (; written < Math.min(row.getRowNum(), MAX_ROWS) - 1; written++) {
          table.add(List.of());
        }
        table.add(row.stream().map(WorkbookFormat::text).toList());
      }
    }
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getValue() == null) {
      return cell != null && cell.getFormula() != null ? "#VALUE!" : "";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getValue().toString();
    }
    String format = cell.getDataFormatString();
    if (format == null || format.indexOf(':') < 0 || !TIME_FORMAT.matcher(format).find()) {
      return number.toString();
    }
    // A date is a number of days, exact to about a microsecond.
    long ticks =
        Math.round(number.remainder(BigDecimal.ONE).doubleValue() * SECONDS_PER_DAY * 100_000);
    long seconds = ticks / 100_000;
    return String.format(
        Locale.ROOT,
        "%d:%02d:%02d.%05d",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60,
        ticks % 100_000);
  }
}
