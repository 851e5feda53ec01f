/** An open-loop load of simulated devices, and the searches and measurements made with it. */
@NullMarked
package io.myostream.benchmarks.load;

import org.jspecify.annotations.NullMarked;
