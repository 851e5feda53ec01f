/** The shape that the services' measurements share. */
@NullMarked
package io.myostream.platform.metrics;

import org.jspecify.annotations.NullMarked;
