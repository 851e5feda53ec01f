package io.myostream.inference;

import io.myostream.schemas.EmgWindow;

/** A window, with the partition that it came on and the ack of its poll. */
record Arrival(EmgWindow window, int partition, PendingAck ack) {}
