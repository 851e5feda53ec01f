package io.myostream.learning.training;

import io.myostream.learning.data.Examples;
import io.myostream.learning.graph.Node;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Training windows as rows of standardised features, for classifiers that need them all at once.
 */
public final class FeatureTable {
  private final Examples examples;
  private final Scaling.Fitted scaling;
  private final float[][] rows;
  private final int[] labels;

  /** Takes at most about so many windows, evenly from all through the examples. */
  public FeatureTable(Examples examples, int maxRows) {
    this.examples = examples;
    scaling = Scaling.Z_SCORE.fit(examples);
    int stride = (examples.size() + maxRows - 1) / maxRows;
    int[] seen = new int[gestures()];
    int[] kept =
        IntStream.range(0, examples.size())
            .filter(e -> seen[examples.get(e).gesture()]++ % stride == 0)
            .toArray();
    labels = Arrays.stream(kept).map(e -> examples.get(e).gesture()).toArray();
    rows = Arrays.stream(kept).mapToObj(e -> rowOf(examples, e)).toArray(float[][]::new);
  }

  /** Any window of the same recipe, standardised as its own rows are. */
  public float[] rowOf(Examples windows, int index) {
    float[] row = new float[columns()];
    windows.copy(index, row, 0);
    for (int i = 0; i < row.length; i++) {
      row[i] = (row[i] - scaling.offset()[i]) * scaling.factor()[i];
    }
    return row;
  }

  public int size() {
    return rows.length;
  }

  public int columns() {
    return examples.recipe().tensorSize();
  }

  public int gestures() {
    return examples.gestures().size();
  }

  /** The live values, not a copy. */
  public float[] row(int index) {
    return rows[index];
  }

  /** The index of a row's gesture. */
  public int label(int index) {
    return labels[index];
  }

  /** The start of a graph, which standardises its input likewise. */
  public Node input() {
    return scaling.applyTo(Node.input(examples.recipe().shape(), 0));
  }

  /**
   * For some of its rows r, the value 2 x.r - r.r. Less x.x, that is minus the squared distance.
   */
  public Node closeness(Node x, int[] indices) {
    return x.dot(x.matrixOf(columns(), indices.length, (i, j) -> 2 * rows[indices[j]][i]))
        .minus(
            x.vectorOf(
                indices.length,
                j ->
                    IntStream.range(0, columns())
                        .mapToDouble(i -> Math.pow(rows[indices[j]][i], 2))
                        .sum()));
  }
}
