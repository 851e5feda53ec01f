/** What {@code connect} costs between a device and a system. */
@NullMarked
package io.myostream.benchmarks.connect;

import org.jspecify.annotations.NullMarked;
