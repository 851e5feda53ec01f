// Runs the sketch that SKETCH names on this machine, in simulated time. Each line of standard input
// is a number of milliseconds to run for, a space, and a line that the serial port gets first.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))

const uint8_t A0 = 14, A1 = 15;
static unsigned long nowMicros;

unsigned long micros() { return nowMicros; }
unsigned long millis() { return nowMicros / 1000; }
int analogRead(uint8_t pin) { return pin; }

static struct {
  const char *input = "";
  void begin(unsigned long) {}
  int available() { return strlen(input); }
  int read() { return *input++; }
  void print(int number) { printf("%d", number); }
  void print(char letter) { putchar(letter); }
} Serial;

#include SKETCH

int main() {
  setup();
  for (char step[1024]; fgets(step, sizeof step, stdin);) {
    Serial.input = strchr(step, ' ') + 1;
    for (unsigned long end = nowMicros + 1000 * atol(step); nowMicros < end; nowMicros += 70) {
      loop();
    }
  }
}
