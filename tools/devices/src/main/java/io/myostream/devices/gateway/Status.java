package io.myostream.devices.gateway;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a gateway is doing.
 *
 * @param streaming whether the device is giving samples
 * @param connected whether the server is reached
 * @param rateHz the rate that frames declare; 0 until it is known
 * @param measuredRateHz 0 until it has been measured
 * @param envelope null while it is unknown
 * @param samplesRead the samples that the device has given
 * @param samples those that the server has stored
 * @param lostSamples those that never arrived, by a packet counter or by their timing
 * @param garbled the lines or packets that were passed over
 * @param droppedSamples those that arrived, but found no room or were refused
 * @param sessions how often the device has begun to stream
 * @param levels each channel's standard deviation, or an envelope's mean, since the last status
 */
public record Status(
    boolean streaming,
    boolean connected,
    int channels,
    double rateHz,
    double measuredRateHz,
    String unit,
    @Nullable Boolean envelope,
    long samplesRead,
    long samples,
    long lostSamples,
    long garbled,
    long droppedSamples,
    long sessions,
    long serverConnections,
    List<Double> levels) {}
