package io.myostream.cli;

/** Gives this JVM the Vector API, on which the features run several times as fast. */
final class VectorApi {
  private VectorApi() {}

  /**
   * With {@code --add-modules}, Java would print a warning before every command. So the launcher
   * exports the JDK's own module loader instead, for the commands that have the optimising
   * compiler.
   */
  static void load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException notOffered) {
      // The scalar code gives the same bits.
    }
  }
}
