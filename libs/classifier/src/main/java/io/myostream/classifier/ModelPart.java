package io.myostream.classifier;

import java.util.function.BiFunction;

/**
 * Something beside the graph and the card that a model file may hold, such as what a stage of the
 * chain needs. Keep each kind in a constant: a model parses it once, for all of its devices.
 *
 * @param metadataKey its key in the ONNX metadata, which ends in its format's version
 * @param parser makes an immutable value of the card and the text, or refuses them
 */
public record ModelPart<T>(
    String metadataKey, Class<T> type, BiFunction<ModelCard, String, T> parser) {}
