package io.myostream.devices.emulator;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.myostream.devices.link.Link;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.IntSupplier;

/**
 * The device's end of an emulated serial port, on Linux or macOS. A host opens {@link #path()} as
 * it would a real port, and closing this end looks to it like an unplugged cable.
 *
 * <p>As on a real port, what is written while no host has it open is lost. Safe for several
 * threads.
 */
public final class PseudoTerminal implements Link {
  private static final int READ_WRITE = 2;
  private static final int NO_CONTROLLING_TERMINAL = Platform.isMac() ? 0x20000 : 0x100;
  private static final int NON_BLOCKING = Platform.isMac() ? 0x4 : 0x800;
  private static final int POLL_IN = 0x1;
  private static final int POLL_OUT = 0x4;
  private static final int POLL_HANG_UP = 0x10;
  private static final int TERMIOS_BYTES = 256;

  /** The C library's calls. */
  interface Posix extends Library {
    int openpt(int flags);

    int grantpt(int fd);

    int unlockpt(int fd);

    String ptsname(int fd);

    int open(String path, int flags);

    int tcgetattr(int fd, Pointer termios);

    void cfmakeraw(Pointer termios);

    int tcsetattr(int fd, int when, Pointer termios);

    int poll(Pointer fds, NativeLong count, int timeoutMillis);

    NativeLong read(int fd, byte[] into, NativeLong count);

    NativeLong write(int fd, byte[] from, NativeLong count);

    int close(int fd);
  }

  private final Posix posix;
  private final int fd;
  private final Path path;

  /** Closing takes the write lock, so that no call uses a descriptor that has been given away. */
  private final ReentrantReadWriteLock use = new ReentrantReadWriteLock(true);

  private volatile boolean closed;

  private PseudoTerminal(Posix posix, int fd, Path path) {
    this.posix = posix;
    this.fd = fd;
    this.path = path;
  }

  /**
   * Plugs a port in, as a symbolic link at this path. Only a link that leads nowhere is replaced.
   */
  public static synchronized PseudoTerminal at(Path path) throws IOException {
    if (Platform.isWindows()) {
      throw new IOException("Windows has no pseudo-terminals; emulate a tcp: source instead");
    }
    if (Files.isSymbolicLink(path) && !Files.exists(path)) {
      Files.delete(path);
    }
    FunctionMapper names = (library, method) -> method.getName().replace("openpt", "posix_openpt");
    Posix posix =
        Native.load(
            Platform.C_LIBRARY_NAME, Posix.class, Map.of(Library.OPTION_FUNCTION_MAPPER, names));
    int fd = posix.openpt(READ_WRITE | NO_CONTROLLING_TERMINAL | NON_BLOCKING);
    try {
      if (fd < 0 || posix.grantpt(fd) != 0 || posix.unlockpt(fd) != 0) {
        throw new IOException("this system gives no pseudo-terminal; emulate a tcp: source");
      }
      String hostEnd = posix.ptsname(fd);
      makeRaw(posix, hostEnd);
      Files.createSymbolicLink(path, Path.of(hostEnd));
      return new PseudoTerminal(posix, fd, path);
    } catch (IOException e) {
      posix.close(fd);
      throw e;
    }
  }

  /** Turns echo off. Once the host's end has been opened and closed, polls tell if it is open. */
  private static void makeRaw(Posix posix, String hostEnd) {
    int host = posix.open(hostEnd, READ_WRITE | NO_CONTROLLING_TERMINAL);
    try (Memory termios = new Memory(TERMIOS_BYTES)) {
      posix.tcgetattr(host, termios);
      posix.cfmakeraw(termios);
      posix.tcsetattr(host, 0, termios);
    } finally {
      posix.close(host);
    }
  }

  /** The port that a host opens. */
  public Path path() {
    return path;
  }

  /** Whether a host has the port open. */
  public boolean hasHost() throws IOException {
    return (whileOpen(() -> poll(POLL_OUT, 0)) & POLL_HANG_UP) == 0;
  }

  @Override
  public int read(byte[] into) throws IOException {
    int count =
        whileOpen(
            () ->
                (poll(POLL_IN, READ_TIMEOUT_MILLIS) & (POLL_IN | POLL_HANG_UP)) == 0
                    ? 0
                    : posix.read(fd, into, new NativeLong(into.length)).intValue());
    if (count < 0) {
      // With no host, a poll does not wait.
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
    return Math.max(0, count);
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    for (int done = 0; done < bytes.length; ) {
      int events = whileOpen(() -> poll(POLL_OUT, READ_TIMEOUT_MILLIS));
      if ((events & POLL_HANG_UP) != 0) {
        return;
      }
      byte[] rest = Arrays.copyOfRange(bytes, done, bytes.length);
      done +=
          Math.max(
              0, whileOpen(() -> posix.write(fd, rest, new NativeLong(rest.length)).intValue()));
    }
  }

  private int poll(int events, int timeoutMillis) {
    try (Memory request = new Memory(8)) {
      request.setInt(0, fd);
      request.setShort(4, (short) events);
      request.setShort(6, (short) 0);
      posix.poll(request, new NativeLong(1), timeoutMillis);
      return request.getShort(6);
    }
  }

  private int whileOpen(IntSupplier call) throws IOException {
    use.readLock().lock();
    try {
      if (closed) {
        throw new IOException(path + " has been closed");
      }
      return call.getAsInt();
    } finally {
      use.readLock().unlock();
    }
  }

  /** Unplugs the port. */
  @Override
  public void close() {
    use.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        path.toFile().delete();
        posix.close(fd);
      }
    } finally {
      use.writeLock().unlock();
    }
  }
}
