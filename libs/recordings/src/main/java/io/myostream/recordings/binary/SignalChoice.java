package io.myostream.recordings.binary;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.myostream.recordings.Manifest;
import io.myostream.recordings.NaturalOrder;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.table.ColumnNames;
import io.myostream.signal.problem.Remedy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The variables that hold a file's signal.
 *
 * @param trials true if they follow one another in time, and false if they lie side by side
 * @param passedOver the other variables that are long enough to be signal
 */
record SignalChoice(List<String> names, boolean trials, List<String> passedOver) {
  static final String LABEL_NAMES = "stimulus|labels?|class(es)?|gestures?";
  private static final int MIN_LENGTH = 32;
  private static final int MAX_LISTED = 20;

  static SignalChoice of(Variables file, Manifest manifest) {
    String wanted = manifest.variable();
    List<String> all =
        file.matrices().stream()
            .filter(name -> file.get(name).size() > 1 && name.indexOf('@') < 0)
            .filter(
                name ->
                    name.equals(wanted)
                        || manifest.targets().stream()
                            .noneMatch(t -> t.split(":", 2)[0].equals(name)))
            .toList();
    List<String> names = wanted == null ? guess(file, all) : named(file, all, wanted);
    for (String name : names) {
      if (file.get(name).layers() > 1) {
        throw new BadFile(
            name
                + " has more than 2 dimensions; save each recording as its own matrix of samples by"
                + " channels");
      }
    }
    List<NumericArray> arrays = names.stream().map(file::get).toList();
    boolean sameLength = arrays.stream().map(NumericArray::length).distinct().count() == 1;
    boolean sameWidth = arrays.stream().map(NumericArray::width).distinct().count() == 1;
    if (!sameLength && !sameWidth) {
      throw new BadFile(
          listed(names) + " agree in neither length nor channels; choose others",
          Remedy.CHOOSE_VARIABLE);
    }
    boolean listedByHand = wanted != null && wanted.contains(",");
    boolean indexed = names.get(0).matches(".*[{(]\\d.*");
    boolean vectors = arrays.stream().allMatch(NumericArray::isVector);
    if (vectors && !sameLength && !indexed) {
      throw new BadFile(
          listed(names)
              + " differ in length, so they are not channels of one recording; choose others",
          Remedy.CHOOSE_VARIABLE);
    }
    boolean labelledApart =
        indexed
            && names.size() > 1
            && !TrialLabels.of(file, names, manifest.labelColumn()).isEmpty();
    boolean trials =
        names.size() > 1 && sameWidth && (!sameLength || (vectors ? labelledApart : !listedByHand));
    return new SignalChoice(
        names,
        trials,
        all.stream()
            .filter(name -> !names.contains(name) && file.get(name).length() >= MIN_LENGTH)
            .limit(MAX_LISTED)
            .toList());
  }

  private static List<String> named(Variables file, List<String> all, String wanted) {
    List<String> found = new ArrayList<>();
    for (String one : all.contains(wanted) ? new String[] {wanted} : wanted.split(",", -1)) {
      String name = one.strip().replaceFirst("^/", "");
      // The name of a cell or of a struct array's field stands for all of its elements.
      Pattern pattern = Pattern.compile(Pattern.quote(name).replace("*", "\\E.*\\Q"));
      List<String> matches =
          all.stream()
              .filter(
                  candidate ->
                      pattern.matcher(candidate).matches()
                          || pattern.matcher(candidate.replaceAll("[{(]\\d+[})]", "")).matches())
              .sorted(NaturalOrder.INSTANCE)
              .toList();
      if (matches.isEmpty()) {
        throw new BadFile("it has no matrix '" + name + "'; " + choices(file, all));
      }
      found.addAll(matches);
    }
    return found.stream().distinct().toList();
  }

  private static List<String> guess(Variables file, List<String> all) {
    if (all.contains("emg") && !file.get("emg").isVector()) {
      return List.of("emg");
    }
    List<String> likely = prefer(all, name -> file.get(name).layers() == 1);
    likely = prefer(likely, name -> file.get(name).length() >= MIN_LENGTH);
    likely = prefer(likely, name -> !isAuxiliary(file, name));
    likely = prefer(likely, ColumnNames::saysEmg);
    likely =
        prefer(
            likely,
            name -> !file.get(name).isVector() && Variables.ownName(name).matches("(?i)s?emg"));
    List<List<String>> families = families(file, likely);
    List<List<String>> wide =
        families.stream().filter(family -> !file.get(family.get(0)).isVector()).toList();
    List<List<String>> exact =
        families.stream()
            .filter(
                family ->
                    family.stream().anyMatch(name -> Variables.ownName(name).matches("(?i)s?emg")))
            .toList();
    for (List<List<String>> found : List.of(families, exact, wide)) {
      if (found.size() == 1) {
        return found.get(0).stream().sorted(NaturalOrder.INSTANCE).toList();
      }
    }
    throw all.isEmpty()
        ? new BadFile(choices(file, all))
        : new BadFile(choices(file, all) + "; say which is the signal", Remedy.CHOOSE_VARIABLE);
  }

  /** A vector called "trial" numbers the trials, but a matrix called so is one. */
  private static boolean isAuxiliary(Variables file, String name) {
    String own = Variables.ownName(name);
    return file.get(name).isVector()
        ? ColumnNames.isAuxiliary(own) && !own.matches("(?i)s|samples")
        : own.matches("(?i)(.*_)?(acc|gyr|mag|imu|glove|inclin|force|angle|kin|quat|marker).*")
            && !ColumnNames.saysEmg(own);
  }

  /** Those that pass a test, or all if none does. */
  private static List<String> prefer(List<String> names, Predicate<String> test) {
    return names.stream().anyMatch(test) ? names.stream().filter(test).toList() : names;
  }

  /** The elements of one cell or struct array belong together, and so do ch1, ch2 and so on. */
  private static List<List<String>> families(Variables file, List<String> names) {
    Collection<List<String>> groups =
        names.stream()
            .collect(
                groupingBy(
                    name -> {
                      String plain = name.replaceAll("[{(]\\d+[})]", "#");
                      String own = Variables.ownName(name);
                      if (!plain.equals(name) || !file.get(name).isVector()) {
                        return plain;
                      }
                      boolean muscle =
                          ColumnNames.saysEmg(name)
                              && !own.matches("(?i).*(filt|rect|env|rms|smooth|norm|uncal).*");
                      return name.substring(0, name.length() - own.length())
                          + (muscle ? "#" : own.replaceAll("\\d+", "#"));
                    },
                    LinkedHashMap::new,
                    toList()))
            .values();
    return List.copyOf(groups);
  }

  private static String choices(Variables file, List<String> all) {
    return (all.isEmpty() ? "it holds no matrix of numbers" : "its matrices are " + listed(all))
        + (file.faults().isEmpty() ? "" : ", and " + file.faults().get(0));
  }

  static String listed(List<String> names) {
    return String.join(", ", names.subList(0, Math.min(names.size(), MAX_LISTED)))
            .replaceAll("\\p{Cc}", "?")
        + (names.size() > MAX_LISTED ? " and " + (names.size() - MAX_LISTED) + " more" : "");
  }
}
