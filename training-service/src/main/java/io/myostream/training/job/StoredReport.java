package io.myostream.training.job;

import io.myostream.classifier.Task;
import io.myostream.learning.evaluation.TrainedModel;
import io.myostream.learning.evaluation.TrainingOptions;
import io.myostream.learning.report.AxisReport;
import io.myostream.learning.report.EventReport;
import io.myostream.schemas.Job;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * The report of a model of axes or of brief gestures. It draws every test prediction, which a job
 * does not keep, so it is made once and kept in the job's record.
 */
final class StoredReport {
  /** Every replica holds every job in memory. */
  private static final int MAX_BYTES = 96 * 1024;

  private StoredReport() {}

  /** The packed report; empty for a model of held gestures, or if it is too large. */
  static ByteBuffer of(String subject, TrainingOptions options, TrainedModel model) {
    if (model.card().task() == Task.GESTURES) {
      return ByteBuffer.allocate(0);
    }
    String html =
        model.axes().isPresent()
            ? AxisReport.ofJob(subject, options, model)
            : EventReport.ofJob(subject, options, model);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(html.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.size() > MAX_BYTES
        ? ByteBuffer.allocate(0)
        : ByteBuffer.wrap(packed.toByteArray());
  }

  /** The HTML of a job's report, if it has one. */
  static Optional<String> in(Job job) {
    byte[] packed = new byte[job.getReport().remaining()];
    if (packed.length == 0) {
      return Optional.empty();
    }
    job.getReport().duplicate().get(packed);
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
