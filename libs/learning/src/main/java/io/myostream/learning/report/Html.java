package io.myostream.learning.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A piece of markup. Whatever goes into one is escaped, unless it is markup already. */
public final class Html {
  /**
   * The opacity of the darkest cell of a heat map, on which dark text still has enough contrast.
   */
  static final double MAX_SHADE = 0.5;

  private final String markup;

  private Html(String markup) {
    this.markup = markup;
  }

  /** Fills each {@code %s} of the project's own markup with text, markup, or a list of either. */
  static Html of(String template, Object... values) {
    Iterator<Object> next = List.of(values).iterator();
    return new Html(
        Pattern.compile("%s")
            .matcher(template)
            .replaceAll(slot -> Matcher.quoteReplacement(render(next.next()))));
  }

  /**
   * A table whose header cells are given as text. A body cell that is markup brings its own tag.
   */
  static Html table(List<?> header, Stream<? extends List<?>> rows) {
    return of(
        "<div class=scroll><table><thead><tr>%s</tr></thead><tbody>%s</tbody></table></div>",
        header.stream().map(cell -> cell instanceof Html ? cell : of("<th>%s</th>", cell)).toList(),
        rows.map(
                row ->
                    of(
                        "<tr>%s</tr>\n",
                        row.stream()
                            .map(cell -> cell instanceof Html ? cell : of("<td>%s</td>", cell))
                            .toList()))
            .toList());
  }

  /** A whole document, which may load and run nothing. */
  static String page(String title, Object body) {
    try (InputStream style = requireNonNull(Html.class.getResourceAsStream("report.css"))) {
      return of(
              """
              <!DOCTYPE html>
              <html lang="en"><head><meta charset="utf-8">
              <meta name="viewport" content="width=device-width, initial-scale=1">
              <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
              <title>%s</title><style>%s</style></head>
              <body><h1>%s</h1>
              %s</body></html>
              """,
              title, new Html(new String(style.readAllBytes(), UTF_8)), title, body)
          .markup;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A number with this many decimals. */
  static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  private static String render(Object value) {
    if (value instanceof Html html) {
      return html.markup;
    }
    if (value instanceof List<?> parts) {
      return parts.stream().map(Html::render).collect(joining());
    }
    return value
        .toString()
        .replaceAll("\\p{Cc}", " ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  @Override
  public String toString() {
    return markup;
  }
}
