// Moves a gripper's servo from the lines of "myostream drive serial:PORT", such as
// "gesture close-hand 0.620 OK". It has not been run on a board.
//
// One gesture closes it and another opens it, the faster the harder the effort. On anything else
// it stays where it is, so it does not drop what it holds. Give the servo a supply of its own.

#include <Servo.h>

const uint8_t SERVO_PIN = 9;
const unsigned long BAUD = 115200;
const char CLOSE_GESTURE[] = "close-hand";
const char OPEN_GESTURE[] = "open-hand";

// Set these inside the travel of your gripper.
const float OPEN_DEGREES = 20;
const float CLOSED_DEGREES = 160;
const float FULL_SPEED_DEGREES_PER_SECOND = 120;
const float MIN_SPEED = 0.25;

// drive repeats itself every 100 ms. If it is killed or the cable is pulled, this stops the servo.
const unsigned long TIMEOUT_MILLIS = 500;

Servo servo;
float angle = 90;
float speed = 0;  // from -1, opening, to 1, closing
unsigned long heardAtMillis = 0;
unsigned long movedAtMillis = 0;
char line[96];
size_t lineLength = 0;

void obey(char *text) {
  const char *kind = strtok(text, " \r");
  const char *name = strtok(NULL, " \r");
  const char *intensity = strtok(NULL, " \r");
  const char *state = strtok(NULL, " \r");
  if (state == NULL || strcmp(kind, "gesture") != 0) {
    return;  // a cut line, or an event, a speed or a position
  }
  float size = atof(intensity);
  size = size > 1 ? 1 : size > MIN_SPEED ? size : MIN_SPEED;
  speed = strcmp(name, CLOSE_GESTURE) == 0 ? size : strcmp(name, OPEN_GESTURE) == 0 ? -size : 0;
  heardAtMillis = millis();
}

void readLines() {
  while (Serial.available() > 0) {
    char next = Serial.read();
    if (next == '\n') {
      if (lineLength < sizeof line) {  // A longer one is dropped whole.
        line[lineLength] = '\0';
        obey(line);
      }
      lineLength = 0;
    } else if (lineLength < sizeof line) {
      line[lineLength++] = next;
    }
  }
}

void setup() {
  Serial.begin(BAUD);
}

void loop() {
  unsigned long now = millis();
  if (now - heardAtMillis > TIMEOUT_MILLIS) {
    speed = 0;
  }
  if (speed != 0) {
    angle += FULL_SPEED_DEGREES_PER_SECOND * speed * (now - movedAtMillis) / 1000;
    angle = constrain(angle, OPEN_DEGREES, CLOSED_DEGREES);
    // Opening the port resets many boards. Attaching only now keeps the servo still through that.
    if (!servo.attached()) {
      servo.attach(SERVO_PIN);
    }
    servo.write((int) (angle + 0.5));
  }
  movedAtMillis = now;
  readLines();
}
