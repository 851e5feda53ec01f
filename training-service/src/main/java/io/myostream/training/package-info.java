/** What the parts of training-service share. */
@NullMarked
package io.myostream.training;

import org.jspecify.annotations.NullMarked;
