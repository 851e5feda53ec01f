package io.myostream.devices.source;

import io.myostream.devices.lsl.Lsl;
import java.io.InputStream;
import java.util.List;

/**
 * What the user may say about a source, beside its address.
 *
 * @param baud of a {@code serial:} source
 * @param columns the channels to take, by name, number or range; none to let the driver choose
 * @param lslScope where an LSL stream is looked for
 * @param commonReference whether a Cyton's channels share its SRB2 pin, and are not pairs
 * @param myoAddress the Bluetooth address of the Myo to take; empty for the first that is found
 * @param stdin what the source {@code stdin} reads
 */
public record SourceSettings(
    int baud,
    List<String> columns,
    Lsl.Scope lslScope,
    boolean commonReference,
    String myoAddress,
    InputStream stdin) {
  public static final int DEFAULT_BAUD = 115_200;
}
