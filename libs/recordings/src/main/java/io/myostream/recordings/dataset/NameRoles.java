package io.myostream.recordings.dataset;

import io.myostream.recordings.dataset.NameFields.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Guesses which varying piece of the paths is the subject, session, gesture and repetition. */
final class NameRoles {
  private static final List<Map.Entry<String, String>> KEYWORDS =
      List.of(
          Map.entry("subject", "sub|subj|subject|participant|person|user|patient|volunteer|pp"),
          Map.entry("session", "ses|sess|session|day|visit"),
          Map.entry("repetition", "rep|repetition|trial|take|run"),
          Map.entry("gesture", "gesture|class|classe|label|mov|move|movement|motion|pose|task"),
          Map.entry("subject", "s|p|u"),
          Map.entry("session", "d"),
          Map.entry("repetition", "r|t"),
          Map.entry("gesture", "c|g|m"));
  private static final Pattern GESTURE_WORD =
      Pattern.compile(
          "(?i)(.*[^a-z])?(rest|relax|idle|neutral|fist|open|close|flex|exten|pinch|grip|grasp|point"
              + "|pronat|supinat|wave|spread|rock|paper|scissors|thumb|wrist|hand).*");
  private static final Pattern SESSION_WORD =
      Pattern.compile(
          "(?i)(train(ing)?|test(ing)?|val(idation)?|eval(uation)?|pre|post)[_ -]?\\d*");

  private final List<Field> fields;
  private final Map<Integer, String> roles = new HashMap<>();
  private final Map<String, String> reasons = new LinkedHashMap<>();

  /** {@code labelled}: the files have labels of their own, so that their names need give none. */
  NameRoles(List<Field> pieces, boolean labelled) {
    fields = joinSessionNames(pieces);
    for (Map.Entry<String, String> keyword : KEYWORDS) {
      for (int i : free(field -> true)) {
        String word = wordBefore(i);
        if (word.matches(keyword.getValue()) && !(labelled && keyword.getKey().equals("gesture"))) {
          assign(i, keyword.getKey(), "it follows '" + word + "'");
        }
      }
    }
    first(
        field -> field.values().stream().allMatch(SESSION_WORD.asMatchPredicate()),
        "session",
        "its values name sessions");
    Predicate<Field> gestureWords =
        field -> field.values().stream().anyMatch(GESTURE_WORD.asMatchPredicate());
    if (!labelled) {
      last(gestureWords, "gesture", "its values name gestures");
      last(field -> !field.isNumber(), "gesture", "a guess: it is the last word that varies");
      if (free(Field::isNumber).size() > 1 || reasons.containsKey("repetition")) {
        last(Field::isNumber, "repetition", "a guess: it is the last number that varies");
      }
      last(Field::isNumber, "gesture", "a guess: the files have no labels, and this number varies");
      last(NameRoles::isSmallNumber, "repetition", "it is the last number that varies");
    }
    // Numbered files side by side are more often one person's than one each.
    first(
        field -> !gestureWords.test(field) && (!field.isNumber() || isInFolder(field)),
        "subject",
        "a guess: it is the first part that varies");
    first(gestureWords.negate(), "session", "a guess: it varies, and is nothing else");
  }

  private static boolean isSmallNumber(Field field) {
    return field.values().stream().allMatch(value -> value.matches("\\d{1,4}"));
  }

  private boolean isInFolder(Field field) {
    return fields.subList(fields.indexOf(field), fields.size()).stream()
        .anyMatch(later -> later.values().get(0).equals("/"));
  }

  /** "Test0" and "training0" are names of sessions, and not a word and a number. */
  private static List<Field> joinSessionNames(List<Field> pieces) {
    List<Field> joined = new ArrayList<>();
    for (Field piece : pieces) {
      Field previous = joined.isEmpty() ? piece : joined.get(joined.size() - 1);
      if (piece.isNumber()
          && !previous.isFixed()
          && previous.values().stream()
              .allMatch(
                  value ->
                      SESSION_WORD.matcher(value).matches() || value.matches("(?i)(fe)?male"))) {
        joined.set(
            joined.size() - 1,
            new Field(
                IntStream.range(0, piece.values().size())
                    .mapToObj(i -> previous.values().get(i) + piece.values().get(i))
                    .toList()));
      } else {
        joined.add(piece);
      }
    }
    return joined;
  }

  private String wordBefore(int index) {
    StringBuilder text = new StringBuilder();
    for (int i = index - 1; i >= 0 && fields.get(i).isFixed(); i--) {
      text.insert(0, fields.get(i).values().get(0));
    }
    return text.toString()
        .replaceFirst("[_ .(-]+$", "")
        .replaceFirst("(?s)^.*(\\P{L}|(?<=\\p{Ll})(?=\\p{Lu}))", "")
        .toLowerCase(Locale.ROOT);
  }

  /** The pieces that vary, have no role, and do not just repeat one that has. */
  private List<Integer> free(Predicate<Field> test) {
    return IntStream.range(0, fields.size())
        .filter(i -> !fields.get(i).isFixed() && !roles.containsKey(i) && test.test(fields.get(i)))
        .filter(
            i ->
                roles.keySet().stream()
                    .noneMatch(taken -> NameFields.determines(fields.get(taken), fields.get(i))))
        .boxed()
        .toList();
  }

  private void first(Predicate<Field> test, String role, String reason) {
    free(test).stream().findFirst().ifPresent(i -> assign(i, role, reason));
  }

  private void last(Predicate<Field> test, String role, String reason) {
    free(test).stream().reduce((a, b) -> b).ifPresent(i -> assign(i, role, reason));
  }

  private void assign(int index, String role, String reason) {
    if (!reasons.containsKey(role)
        && (!role.equals("repetition") || fields.get(index).isNumber())) {
      roles.put(index, role);
      reasons.put(role, reason);
    }
  }

  /** Why each part was chosen. */
  Map<String, String> reasons() {
    return reasons;
  }

  /** The files pattern, without the extension. */
  String pattern() {
    StringBuilder pattern = new StringBuilder();
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      pattern.append(
          roles.containsKey(i)
              ? "{" + roles.get(i) + "}"
              : field.isFixed() ? field.values().get(0).replaceAll("[{\\\\]", "*") : "*");
    }
    return pattern.toString().replaceAll("\\*+", "*");
  }
}
