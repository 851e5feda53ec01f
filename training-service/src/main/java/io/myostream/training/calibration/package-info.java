/** Calibration: from prompting a wearer to a deployed model. The command and the page drive it. */
@NullMarked
package io.myostream.training.calibration;

import org.jspecify.annotations.NullMarked;
