/**
 * Models described once, as graphs of a few kinds of layer and of ONNX operators. One back end
 * trains a graph, and another writes it as ONNX.
 */
@NullMarked
package io.myostream.learning.graph;

import org.jspecify.annotations.NullMarked;
