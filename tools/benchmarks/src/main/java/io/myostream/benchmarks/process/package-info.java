/** What the processes of a benchmark use. */
@NullMarked
package io.myostream.benchmarks.process;

import org.jspecify.annotations.NullMarked;
