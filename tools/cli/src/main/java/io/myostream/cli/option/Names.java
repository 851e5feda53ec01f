package io.myostream.cli.option;

import io.myostream.learning.model.Models;
import io.myostream.learning.strategy.Strategies;
import io.myostream.recordings.reader.Readers;
import io.myostream.signal.feature.Feature;
import io.myostream.signal.feature.FeatureSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;

/** The names in the libraries' tables, as picocli takes them for help and for shell completion. */
public final class Names {
  private Names() {}

  /** The architectures. */
  public static final class OfModels implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Models.ofEveryTask().map(Models.Entry::name).iterator();
    }
  }

  /** The groups of features, and then the features. */
  public static final class OfFeatures implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(
              FeatureSet.groups().keySet().stream(),
              Arrays.stream(Feature.values()).map(Feature::name))
          .iterator();
    }
  }

  /** The search strategies. */
  public static final class OfStrategies implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Strategies.names(entry -> true).iterator();
    }
  }

  /** The file formats that must be stated. */
  public static final class OfStatedFormats implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Readers.statedNames().iterator();
    }
  }
}
