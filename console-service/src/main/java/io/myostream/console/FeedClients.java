package io.myostream.console;

import io.myostream.platform.supervision.BackgroundTasks;
import io.myostream.platform.supervision.Supervisor;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Ticks the live feed's clients on one thread. Each tick is its own task, so a failure stays with
 * its client.
 */
final class FeedClients implements AutoCloseable {
  static final String NAME = "live-feed";

  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(30);

  /** What is done for one open socket. */
  interface Client {
    void tick();

    void stop();
  }

  private final Set<Client> clients = ConcurrentHashMap.newKeySet();
  private final BackgroundTasks tasks;

  FeedClients(Supervisor supervisor, Duration interval) {
    tasks = supervisor.tasks(NAME, STALL_TIMEOUT);
    tasks.every(interval, () -> clients.forEach(this::tickSoon));
  }

  void add(Client client) {
    clients.add(client);
    tickSoon(client);
  }

  /** Stops the client. No tick follows that. */
  void remove(Client client) {
    clients.remove(client);
    tasks.once(client::stop);
  }

  int size() {
    return clients.size();
  }

  private void tickSoon(Client client) {
    tasks.once(
        () -> {
          if (clients.contains(client)) {
            client.tick();
          }
        });
  }

  @Override
  public void close() {
    tasks.close();
    clients.forEach(Client::stop);
  }
}
