package io.myostream.recordings.binary;

import io.myostream.recordings.format.BadFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The named contents of a MATLAB or HDF5 file. A name is a path, such as {@code rec.emg}, {@code
 * trials{2}}, {@code trials(2).emg}, {@code day1/emg}, or {@code emg@fs} for an attribute.
 */
final class Variables {
  /** A cell or struct array of more elements than this is not looked into for matrices. */
  static final int MAX_ELEMENTS = 4096;

  private final Map<String, NumericArray> arrays = new LinkedHashMap<>();
  private final Map<String, List<String>> texts = new LinkedHashMap<>();
  private final List<String> faults = new ArrayList<>();

  void put(String name, NumericArray array) {
    if (array.size() > 0) {
      arrays.put(name, array);
    }
  }

  void put(String name, List<String> lines) {
    texts.put(name, lines);
  }

  /** Notes a part that cannot be read, in a clause that says why. */
  void fault(String clause) {
    faults.add(clause);
  }

  List<String> faults() {
    return faults;
  }

  int count() {
    return arrays.size() + texts.size();
  }

  /** The variables that hold real numbers. */
  List<String> matrices() {
    return List.copyOf(arrays.keySet());
  }

  Optional<NumericArray> matrix(String name) {
    return Optional.ofNullable(arrays.get(name));
  }

  NumericArray get(String name) {
    return matrix(name).orElseThrow(() -> new BadFile("it lacks the number " + name));
  }

  double number(String name) {
    return get(name).get(0);
  }

  /** The texts of a variable; none if it is anything else. */
  List<String> texts(String name) {
    return texts.getOrDefault(name, List.of());
  }

  /** The last part of a name, without an index. */
  static String ownName(String name) {
    String plain = name.replaceAll("[{(]\\d+[})]", "");
    return plain.substring(
        Math.max(plain.lastIndexOf('.'), Math.max(plain.lastIndexOf('/'), plain.lastIndexOf('@')))
            + 1);
  }

  /** Of the matrices whose own name fits a pattern in any case, the closest to another variable. */
  Optional<String> find(String pattern, String near, Predicate<NumericArray> test) {
    return closest(arrays.keySet().stream(), pattern, near)
        .filter(name -> test.test(get(name)))
        .findFirst();
  }

  /** The same among texts, of which it must have so many. */
  Optional<String> findTexts(String pattern, String near, Predicate<Integer> count) {
    return closest(texts.keySet().stream(), pattern, near)
        .filter(name -> count.test(texts(name).size()))
        .findFirst();
  }

  private static Stream<String> closest(Stream<String> names, String pattern, String near) {
    Predicate<String> fits = Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).asMatchPredicate();
    return names
        .filter(name -> fits.test(ownName(name)))
        // An attribute describes only the dataset or the group that it is on.
        .filter(
            name -> name.indexOf('@') < 0 || isWithin(near, name.substring(0, name.indexOf('@'))))
        .sorted(Comparator.comparingInt(name -> -sharedPath(name, near + "@")));
  }

  private static boolean isWithin(String name, String owner) {
    return owner.isEmpty() || (name + "/").startsWith(owner + "/");
  }

  /** Twice the length of the path that two names share; one less if the first then goes deeper. */
  private static int sharedPath(String one, String other) {
    int shared = 0;
    for (int i = 0;
        i < Math.min(one.length(), other.length()) && one.charAt(i) == other.charAt(i);
        i++) {
      shared = "./@".indexOf(one.charAt(i)) >= 0 ? i + 1 : shared;
    }
    return 2 * shared - (one.substring(shared).matches(".*[./].*") ? 1 : 0);
  }
}
