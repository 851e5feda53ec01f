package io.myostream.recordings.binary;

import static java.util.Objects.requireNonNull;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.myostream.recordings.Manifest;
import io.myostream.recordings.format.BadFile;
import io.myostream.recordings.format.Bytes;
import io.myostream.recordings.format.FileFormat;
import io.myostream.recordings.format.Reading;
import io.myostream.recordings.format.SampleCollector;
import io.myostream.recordings.format.UnpackLimit;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** HDF5 files, and MATLAB v7.3 files, which are HDF5 with rows and columns exchanged. */
public final class Hdf5Format {
  /** Its entry in the table of formats. */
  public static final FileFormat FORMAT =
      new FileFormat(
          "hdf5",
          "HDF5 and MATLAB v7.3",
          List.of(".h5", ".hdf5", ".mat"),
          FileFormat.startingWith("MATLAB 7\\.3|(.{512}|.{1024}|.{2048})??\u0089HDF\r\n"),
          Hdf5Format::read);

  private static final int MAX_TEXT_BYTES = 16 << 20;
  private static final int MAX_CHARACTERS = 4096;

  private final Variables variables = new Variables();
  private final Hdf5Arrays arrays;
  private final boolean matlab;
  private final Set<Long> openGroups = new HashSet<>();
  private final Map<Long, Node> referred = new HashMap<>();
  private int visited;

  private Hdf5Format(Hdf5Arrays arrays, boolean matlab) {
    this.arrays = arrays;
    this.matlab = matlab;
  }

  private static Reading read(Path path, Manifest manifest, SampleCollector samples)
      throws IOException {
    boolean matlab = Bytes.head(path, 6).equals("MATLAB");
    try (FileChannel channel = Bytes.openSeekable(path);
        HdfFile file = Hdf5Arrays.guarded(() -> new HdfFile(channel, path.toUri()));
        Hdf5Arrays arrays =
            new Hdf5Arrays(channel, file.getUserBlockSize(), new UnpackLimit(path))) {
      Variables variables = Hdf5Arrays.guarded(() -> new Hdf5Format(arrays, matlab).list(file));
      return VariablesReader.read(
          variables, matlab ? "MATLAB v7.3 matrix" : "HDF5 dataset", manifest, samples);
    }
  }

  private Variables list(HdfFile file) {
    if (matlab && file.getChildren().get("#refs#") instanceof Group targets) {
      targets.getChildren().values().stream()
          .filter(node -> !node.isLink())
          .forEach(node -> referred.put(node.getAddress(), node));
    }
    add("", file, 0);
    return variables;
  }

  /** Links are not followed, since one may lead to another file. */
  private void add(String name, Node node, int depth) {
    UnpackLimit.requireWithin(depth, ++visited);
    if (node.isLink() || (matlab && name.startsWith("#"))) {
      return;
    }
    try {
      if (node instanceof Group group) {
        addChildren(name, group, depth);
      } else if (node instanceof Dataset dataset && !dataset.isEmpty()) {
        addDataset(name, dataset, depth);
      }
      if (!matlab) {
        node.getAttributes()
            .values()
            .forEach(attribute -> addAttribute(name + "@" + attribute.getName(), attribute));
      }
    } catch (BadFile e) {
      throw e;
    } catch (RuntimeException e) {
      variables.fault(
          "/"
              + name.replaceAll("\\p{Cc}", "?")
              + (Hdf5Arrays.isUnsupported(e) ? " " + Hdf5Arrays.UNSUPPORTED : " is damaged"));
    }
  }

  private void addChildren(String name, Group group, int depth) {
    if (group.getAttribute("MATLAB_sparse") == null && openGroups.add(group.getAddress())) {
      for (Node child : group.getChildren().values()) {
        // In a struct array, each field is a list of references that has no class of its own.
        if (matlab
            && !child.isLink()
            && child instanceof Dataset field
            && isReferences(field)
            && child.getAttribute("MATLAB_class") == null) {
          addElements(name + "(", ")." + child.getName(), field, depth);
        } else {
          add(
              name.isEmpty() ? child.getName() : name + (matlab ? "." : "/") + child.getName(),
              child,
              depth + 1);
        }
      }
      openGroups.remove(group.getAddress());
    }
  }

  private static boolean isReferences(Dataset dataset) {
    return dataset.getDataType().getDataClass() == Hdf5Arrays.REFERENCE_CLASS;
  }

  private void addDataset(String name, Dataset dataset, int depth) {
    if (matlab
        && (dataset.getAttribute("MATLAB_empty") != null
            || dataset.getAttribute("MATLAB_object_decode") != null)) {
      return;
    }
    if (matlab && isReferences(dataset)) {
      List<String> texts =
          addElements(name + "{", "}", dataset, depth).stream()
              .map(element -> isText(element) ? text(element) : "")
              .toList();
      if (texts.stream().anyMatch(text -> !text.isEmpty())) {
        variables.put(name, texts);
      }
    } else if (isText(dataset)) {
      if (!name.endsWith("}")) {
        variables.put(name, List.of(text(dataset)));
      }
    } else if (dataset.getJavaType() == String.class
        && dataset.getSize() * dataset.getDataType().getSize() <= MAX_TEXT_BYTES) {
      addValues(name, dataset.getData());
    } else if (dataset.isCompound() && !matlab) {
      variables.fault(
          name
              + " is a table of named fields, which is not read unless it is saved as a plain"
              + " array");
    } else {
      arrays.of(dataset, matlab).ifPresent(array -> variables.put(name, array));
    }
  }

  private List<Node> addElements(String before, String after, Dataset references, int depth) {
    List<Node> elements = new ArrayList<>();
    if (references.getSize() <= Variables.MAX_ELEMENTS
        && references.getDataFlat() instanceof long[] addresses) {
      LongStream.of(addresses)
          .mapToObj(referred::get)
          .forEach(node -> elements.add(requireNonNull(node)));
    }
    IntStream.range(0, elements.size())
        .forEach(i -> add(before + (i + 1) + after, elements.get(i), depth + 1));
    return elements;
  }

  private boolean isText(Node node) {
    Attribute kind = node.getAttribute("MATLAB_class");
    return matlab
        && kind != null
        && "char".equals(kind.getData())
        && node.getAttribute("MATLAB_empty") == null;
  }

  private String text(Node node) {
    StringBuilder text = new StringBuilder();
    if (node instanceof Dataset dataset
        && dataset.getSize() <= MAX_CHARACTERS
        && dataset.getDataFlat() instanceof int[] codes) {
      IntStream.of(codes).forEach(code -> text.append((char) code));
    }
    return text.toString().strip();
  }

  private void addAttribute(String name, Attribute attribute) {
    if (!attribute.isEmpty()
        && attribute.getSize() <= Manifest.MAX_CHANNELS
        && Hdf5Arrays.isPlain(attribute.getDataType())) {
      addValues(name, attribute.getData());
    }
  }

  /** Takes what the library has read whole: a number, a text or a list of either. */
  private void addValues(String name, @Nullable Object data) {
    if (data instanceof String text) {
      variables.put(name, List.of(text));
    } else if (data instanceof String[] texts) {
      variables.put(name, List.of(texts));
    } else if (data != null
        && (data instanceof Number || data.getClass().getComponentType().isPrimitive())) {
      variables.put(name, NumericArray.of(Hdf5Arrays.numbers(data)));
    }
  }
}
