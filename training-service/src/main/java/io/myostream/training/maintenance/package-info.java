/** Periodic upkeep of the stored tables. */
@NullMarked
package io.myostream.training.maintenance;

import org.jspecify.annotations.NullMarked;
