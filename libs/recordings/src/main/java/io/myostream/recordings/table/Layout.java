package io.myostream.recordings.table;

import io.myostream.recordings.format.Reading;
import java.util.List;

/**
 * What the software that wrote a table says about it.
 *
 * @param head with the names and units that the software gives its columns
 * @param signal the columns of signal, from 0; empty to go by names and content
 * @param reading begun, with the rate and unit if the software gives them
 * @param possibleRates if the file gives no rate, those that its device can have; empty for any
 * @param statedSamples 0 if the header gives no count
 */
record Layout(
    TableHead head,
    List<Integer> signal,
    Reading reading,
    List<Integer> possibleRates,
    long statedSamples) {
  Layout(TableHead head, List<String> names, List<Integer> signal, Reading reading) {
    this(head.described(names, List.of()), signal, reading, List.of(), 0);
  }
}
