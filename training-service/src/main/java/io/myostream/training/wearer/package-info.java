/** What is known of each wearer over time: scores, target tests and hours of use. */
@NullMarked
package io.myostream.training.wearer;

import org.jspecify.annotations.NullMarked;
