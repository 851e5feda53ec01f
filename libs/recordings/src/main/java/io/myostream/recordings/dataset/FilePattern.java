package io.myostream.recordings.dataset;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A manifest's {@code files} pattern: a path with {@code *}, {@code **} and named parts. */
final class FilePattern {
  private static final List<String> PARTS = List.of("subject", "session", "repetition", "gesture");
  private static final Pattern TOKEN = Pattern.compile("\\{[^}]*}|\\*\\*/|\\*|[^{*]+|\\{");

  private final Pattern regex;
  private final Set<String> named = new HashSet<>();

  /** {@code folder} is the dataset's, for messages. */
  FilePattern(String pattern, Path folder) {
    StringBuilder expression = new StringBuilder();
    Matcher tokens = TOKEN.matcher(composed(pattern).replace('\\', '/').replaceFirst("^\\./", ""));
    while (tokens.find()) {
      String token = tokens.group();
      expression.append(
          switch (token) {
            case "**/" -> "(?:[^/]+/)*";
            case "*" -> "[^/]*";
            default -> token.startsWith("{") ? group(token, folder) : Pattern.quote(token);
          });
    }
    regex = Pattern.compile(expression.toString(), Pattern.CASE_INSENSITIVE);
  }

  /** macOS stores an accent in a name as a character of its own. */
  private static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  private String group(String token, Path folder) {
    String part = token.replaceAll("[{}]", "");
    if (!PARTS.contains(part)) {
      throw new IllegalArgumentException(
          "the files pattern of "
              + folder
              + " holds "
              + token.replaceAll("\\s+", " ")
              + ", but its parts can be {subject}, {session}, {repetition} and {gesture}; use * for"
              + " any other text");
    }
    if (!named.add(part)) {
      return "\\k<" + part + ">";
    }
    return "(?<" + part + ">" + (part.equals("repetition") ? "\\d{1,9}" : "[^/]+?") + ")";
  }

  /** The named parts of a path within the dataset, if the pattern matches it. */
  Optional<Map<String, String>> match(String path) {
    Matcher matcher = regex.matcher(composed(path));
    return matcher.matches()
        ? Optional.of(named.stream().collect(Collectors.toMap(part -> part, matcher::group)))
        : Optional.empty();
  }
}
