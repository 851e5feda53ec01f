/**
 * What the readers of recording files share. Each streams its samples into a collector, and says
 * how it understood the file.
 */
@NullMarked
package io.myostream.recordings.format;

import org.jspecify.annotations.NullMarked;
