// Prints EMG sensors for "myostream connect serial:PORT --rate 500": a line for each sample, such
// as "512,498". It has not been run on a board.
//
// Whoever wears the electrodes must have no path to the mains. Use a USB isolator, or a laptop on
// its battery with nothing else plugged in.

// One analog pin for each sensor. At this rate, the port has room for four.
const uint8_t PINS[] = {A0, A1};
const unsigned long RATE_HZ = 500;
const unsigned long BAUD = 115200;
const unsigned long PERIOD_MICROS = 1000000UL / RATE_HZ;

unsigned long sampledAtMicros;

void setup() {
  Serial.begin(BAUD);
  sampledAtMicros = micros();
}

void loop() {
  // The subtraction stays right when micros() wraps round.
  unsigned long waited = micros() - sampledAtMicros;
  if (waited < PERIOD_MICROS) {
    return;
  }
  // Whole periods keep the rate exact. After a stall, it starts afresh and does not catch up.
  sampledAtMicros += waited < 4 * PERIOD_MICROS ? PERIOD_MICROS : waited;

  int values[sizeof PINS];
  for (uint8_t i = 0; i < sizeof PINS; i++) {
    values[i] = analogRead(PINS[i]);
  }
  for (uint8_t i = 0; i < sizeof PINS; i++) {
    Serial.print(values[i]);
    Serial.print(i + 1U < sizeof PINS ? ',' : '\n');
  }
}
