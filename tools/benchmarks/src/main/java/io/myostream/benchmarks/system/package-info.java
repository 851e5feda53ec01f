/** Benchmarks of a whole running system. */
@NullMarked
package io.myostream.benchmarks.system;

import org.jspecify.annotations.NullMarked;
