/**
 * The forms that frames and gestures take outside the services: Confluent's framing, JSON and MQTT.
 */
@NullMarked
package io.myostream.platform.wire;

import org.jspecify.annotations.NullMarked;
