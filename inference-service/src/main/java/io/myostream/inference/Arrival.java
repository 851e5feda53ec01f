package io.myostream.inference;

import io.myostream.schemas.EmgWindow;

/** A window, with the partition that it came on and the receipt of its poll. */
record Arrival(EmgWindow window, int partition, Receipt receipt) {}
