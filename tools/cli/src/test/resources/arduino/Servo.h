// The part of Arduino's Servo library that the sketch uses. It prints each new angle.
class Servo {
 public:
  void attach(int) { isAttached = true; }
  bool attached() { return isAttached; }
  void write(int degrees) {
    if (isAttached && degrees != last) {
      printf("%d\n", last = degrees);
    }
  }

 private:
  bool isAttached = false;
  int last = -1;
};
