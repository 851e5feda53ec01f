package io.myostream.window;

import io.micrometer.core.instrument.Metrics;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.streams.errors.DefaultProductionExceptionHandler;
import org.apache.kafka.streams.errors.ErrorHandlerContext;

/**
 * Drops and counts an output that its topic will never take, as when an operator has lowered its
 * size limit. Its frame would otherwise come again for ever, and stop every device. Streams makes
 * this by name.
 */
public final class OversizedRecords extends DefaultProductionExceptionHandler {
  @Override
  public ProductionExceptionHandlerResponse handle(
      ErrorHandlerContext context, ProducerRecord<byte[], byte[]> record, Exception failure) {
    if (failure instanceof RecordTooLargeException) {
      // Streams logs it.
      Metrics.counter("myostream.loop.errors", "loop", StreamThreads.NAME).increment();
      return ProductionExceptionHandlerResponse.CONTINUE;
    }
    return super.handle(context, record, failure);
  }
}
