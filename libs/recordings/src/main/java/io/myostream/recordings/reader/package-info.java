/** The table of file formats, which picks the reader for a file. */
@NullMarked
package io.myostream.recordings.reader;

import org.jspecify.annotations.NullMarked;
