/** Lines of numbers as a microcontroller prints them, whether saved by a monitor or read live. */
@NullMarked
package io.myostream.recordings.serial;

import org.jspecify.annotations.NullMarked;
