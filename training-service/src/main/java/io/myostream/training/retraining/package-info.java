/** Keeping each subject's model up to date: policies, and the verdicts on their candidates. */
@NullMarked
package io.myostream.training.retraining;

import org.jspecify.annotations.NullMarked;
