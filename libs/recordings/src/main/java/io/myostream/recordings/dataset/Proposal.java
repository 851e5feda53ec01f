package io.myostream.recordings.dataset;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;

/**
 * A manifest guessed from the names of a folder's files, with what it would mean.
 *
 * @param files its pattern of paths
 * @param yaml the whole manifest, with the options that were given
 * @param parts the values that each of subject, session, gesture and repetition takes
 * @param matched the number of files that it reads
 * @param leftOut the files that it does not read
 * @param explanation one sentence for each choice, with its reason
 */
public record Proposal(
    String files,
    String yaml,
    Map<String, List<String>> parts,
    int matched,
    List<String> leftOut,
    List<String> explanation) {

  /** Writes it as the manifest of a folder, and returns that file. It never replaces one. */
  public Path saveIn(Path folder) throws IOException {
    return Files.writeString(
        folder.resolve(Manifests.FILE_NAME), yaml, StandardOpenOption.CREATE_NEW);
  }
}
