package io.myostream.training.wearer;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.myostream.platform.kafka.ModelFiles;
import io.myostream.recordings.RecordingInfo;
import io.myostream.recordings.RecordingSource;
import io.myostream.recordings.dataset.ExportFolders;
import io.myostream.recordings.dataset.FileNames;
import io.myostream.schemas.ModelEntry;
import io.myostream.training.archive.Archive;
import io.myostream.training.archive.TemporaryFolder;
import jakarta.inject.Singleton;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes all that is stored of one wearer as a zip: their history, models and recordings. */
@Singleton
final class WearerExport {
  private final Archive archive;
  private final ModelFiles files;
  private final ObjectMapper json;

  WearerExport(Archive archive, ModelFiles files, ObjectMapper json) {
    this.archive = archive;
    this.files = files;
    this.json = json;
  }

  /** The zip gets its directory only if all of it was written, so half of one does not open. */
  void write(Wearer wearer, OutputStream out) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    zip.putNextEntry(new ZipEntry("history.json"));
    zip.write(json.writerWithDefaultPrettyPrinter().writeValueAsBytes(wearer));
    for (ModelEntry model : files.list()) {
      if (model.getSubject().equals(wearer.subject())) {
        zip.putNextEntry(new ZipEntry("models/" + FileNames.of(model.getModelId()) + ".onnx"));
        zip.write(files.read(model));
      }
    }
    Map<RecordingInfo, RecordingSource> recordings = archive.sources(wearer.subject());
    if (!recordings.isEmpty()) {
      try (TemporaryFolder folder = new TemporaryFolder()) {
        ExportFolders.write(folder.path(), recordings, done -> {});
        for (Path file : folder.files()) {
          zip.putNextEntry(
              new ZipEntry(
                  "recordings/"
                      + folder
                          .path()
                          .relativize(file)
                          .toString()
                          .replace(File.separatorChar, '/')));
          Files.copy(file, zip);
        }
      }
    }
    zip.finish();
  }
}
