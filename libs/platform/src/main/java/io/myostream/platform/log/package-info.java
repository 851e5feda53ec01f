/** Log lines that name a failure's cause, and cannot flood the log. */
@NullMarked
package io.myostream.platform.log;

import org.jspecify.annotations.NullMarked;
