/** The meters that training-service reports from its start. */
@NullMarked
package io.myostream.training.metrics;

import org.jspecify.annotations.NullMarked;
