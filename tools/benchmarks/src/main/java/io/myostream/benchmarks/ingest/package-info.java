/** What each way into a system costs. */
@NullMarked
package io.myostream.benchmarks.ingest;

import org.jspecify.annotations.NullMarked;
