/**
 * The pipelines that ours is compared with: a relay that does no work, and one on the Streams DSL.
 */
@NullMarked
package io.myostream.benchmarks.baseline;

import org.jspecify.annotations.NullMarked;
