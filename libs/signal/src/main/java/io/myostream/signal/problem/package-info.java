/**
 * Refusals and warnings with a code for their cure. A library's sentence names no command and no
 * option, since it may be shown on a web page. A front end turns the code into advice of its own.
 */
@NullMarked
package io.myostream.signal.problem;

import org.jspecify.annotations.NullMarked;
