/** JMH benchmarks of features and inference, beside NumPy and a bare ONNX Runtime call. */
@NullMarked
package io.myostream.benchmarks.micro;

import org.jspecify.annotations.NullMarked;
