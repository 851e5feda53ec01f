package io.myostream.platform.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.myostream.platform.log.Failures;
import io.myostream.platform.log.ThrottledLog;
import io.myostream.platform.supervision.Restarts;
import io.myostream.platform.supervision.Supervisor;
import io.myostream.platform.supervision.Watch;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.mqtt.MqttConnectMessage;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttVersion;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a connection to an MQTT broker, and makes a new one a second after each has ended.
 *
 * <p>The link has one thread of its own, which runs every callback under the supervisor. A callback
 * that throws, or that is interrupted for hanging, ends the connection. The broker's name is looked
 * up on a second thread, because a lookup ignores interrupts and would pass for a hang beyond
 * repair.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Every outcome is handled in a guarded callback.
public final class MqttLink implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(MqttLink.class);
  private static final int RETRY_TICKS = 4;
  private static final int SLOW_LOOKUP_TICKS = 20;
  private static final int CONNECT_TIMEOUT_MILLIS = 5000;
  private static final int KEEP_ALIVE_SECONDS = 10;
  private static final int PLAIN_PORT = 1883;
  private static final int TLS_PORT = 8883;
  private static final WriteBufferWaterMark UNSENT_BYTES =
      new WriteBufferWaterMark(256 << 10, 512 << 10);

  /**
   * What a link is for.
   *
   * @param name goes into the client id, the metrics and the thread's name
   * @param keepsSession whether the broker should keep messages for it while it is away
   * @param stallTimeout how long one callback may take
   */
  public record Purpose(String name, boolean keepsSession, Duration stallTimeout) {}

  /** Finds a host's address, and may block for any time. */
  interface Resolver {
    InetAddress resolve(String host) throws UnknownHostException;
  }

  private final ThrottledLog outages = new ThrottledLog(MqttLink.class, Logger.Level.WARN);
  private final URI broker;
  private final MqttConnectMessage connect;
  private final Function<MqttConnection, MqttConnection.Listener> listeners;
  private final EventLoopGroup thread;
  private final Resolver resolver;
  private final ExecutorService lookups;
  private final Watch watch;
  private final Restarts restarts;
  private volatile boolean up;
  private volatile boolean closed;

  // These belong to the link's thread.
  private @Nullable MqttSession session;
  private boolean resolving;
  private int lookupTicks;
  private boolean connecting;
  private int ticksToRetry;
  private boolean guarded;

  /** Starts connecting. Each connection that the broker accepts gets a new listener. */
  public MqttLink(
      MqttSettings settings,
      Purpose purpose,
      Supervisor supervisor,
      MeterRegistry metrics,
      Function<MqttConnection, MqttConnection.Listener> listeners) {
    this(settings, purpose, supervisor, metrics, listeners, InetAddress::getByName);
  }

  MqttLink(
      MqttSettings settings,
      Purpose purpose,
      Supervisor supervisor,
      MeterRegistry metrics,
      Function<MqttConnection, MqttConnection.Listener> listeners,
      Resolver resolver) {
    broker = address(settings.url().orElseThrow());
    connect =
        MqttMessageBuilders.connect()
            .protocolVersion(MqttVersion.MQTT_3_1_1)
            .clientId(
                String.join(
                    "-",
                    settings.prefix(),
                    purpose.name(),
                    purpose.keepsSession() ? settings.replica() : UUID.randomUUID().toString()))
            .cleanSession(!purpose.keepsSession())
            .keepAlive(KEEP_ALIVE_SECONDS)
            .username(settings.username().orElse(null))
            .password(password(settings))
            .build();
    this.listeners = listeners;
    String name = "mqtt-" + purpose.name();
    watch = supervisor.watch(name, purpose.stallTimeout(), () -> {});
    restarts = supervisor.restarts(name);
    this.resolver = resolver;
    lookups = Executors.newSingleThreadExecutor(new DefaultThreadFactory(name + "-lookup", true));
    thread = new NioEventLoopGroup(1, new DefaultThreadFactory(name, true));
    Gauge.builder("myostream.mqtt.connected", () -> up ? 1 : 0)
        .tag("link", purpose.name())
        .register(metrics);
    thread.scheduleWithFixedDelay(
        () -> guard(this::tick), 0, MqttConnection.TICK.toMillis(), TimeUnit.MILLISECONDS);
  }

  private static URI address(String url) {
    if (!url.matches("mqtts?://[\\w.\\-\\[\\]:]+/?") || URI.create(url).getHost() == null) {
      throw new IllegalArgumentException(
          "myostream.mqtt.url must be an address such as mqtt://host:1883, with no user in it");
    }
    return URI.create(url);
  }

  private static byte @Nullable [] password(MqttSettings settings) {
    if (settings.password().isPresent() && settings.username().isEmpty()) {
      LOG.warn(
          "myostream.mqtt.password is not sent, because MQTT allows none without a user name;"
              + " set myostream.mqtt.username");
      return null;
    }
    return settings.password().map(text -> text.getBytes(UTF_8)).orElse(null);
  }

  private void guard(Runnable callback) {
    if (guarded) {
      callback.run();
      return;
    }
    guarded = true;
    watch.enter();
    try {
      callback.run();
    } catch (Throwable failure) {
      restarts.after(failure);
      if (session != null) {
        session.end("the service failed; see the error before this line");
      }
    } finally {
      watch.leave();
      guarded = false;
    }
  }

  private void tick() {
    if (session != null) {
      session.tick();
    } else if (resolving) {
      if (++lookupTicks % SLOW_LOOKUP_TICKS == 0) {
        report("the lookup of its name has not been answered");
      }
    } else if (!connecting && !closed && --ticksToRetry <= 0) {
      lookupTicks = 0;
      CompletableFuture.supplyAsync(this::resolve, lookups)
          .whenCompleteAsync((address, failure) -> guard(() -> resolved(address, failure)), thread);
      resolving = true;
    }
  }

  private InetAddress resolve() {
    try {
      return resolver.resolve(broker.getHost());
    } catch (UnknownHostException e) {
      throw new CompletionException(e);
    }
  }

  private void resolved(InetAddress address, @Nullable Throwable failure) {
    resolving = false;
    if (failure != null) {
      retry("its name was not found: " + Failures.describe(failure));
    } else if (!closed) {
      ChannelFuture attempt =
          new Bootstrap()
              .group(thread)
              .channel(NioSocketChannel.class)
              .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
              .option(ChannelOption.TCP_NODELAY, true)
              .option(ChannelOption.WRITE_BUFFER_WATER_MARK, UNSENT_BYTES)
              .handler(new ChannelInboundHandlerAdapter())
              .connect(address, port());
      connecting = true;
      // An attempt that gets no socket at all is reported on another thread.
      attempt.addListener(done -> onThread(() -> guard(() -> begin(attempt))));
    }
  }

  private void onThread(Runnable work) {
    if (thread.next().inEventLoop()) {
      work.run();
    } else {
      thread.execute(work);
    }
  }

  private void begin(ChannelFuture attempt) {
    connecting = false;
    if (!attempt.isSuccess()) {
      retry(Failures.describe(attempt.cause()));
      return;
    }
    try {
      if (usesTls()) {
        attempt.channel().pipeline().addLast(new SslHandler(tlsEngine()));
      }
      MqttSession next = new MqttSession(attempt.channel(), connect, this::guard, listeners);
      session = next;
      next.ended().thenAccept(this::retry);
      next.ready()
          .thenRun(
              () -> {
                up = true;
                LOG.infof("Connected to %s as %s", broker, connect.payload().clientIdentifier());
              });
    } catch (NoSuchAlgorithmException e) {
      retry("Java's trust store cannot be read: " + Failures.describe(e));
    } finally {
      if (session == null) {
        attempt.channel().close();
      }
    }
  }

  private void retry(String why) {
    session = null;
    up = false;
    ticksToRetry = RETRY_TICKS;
    report(why);
  }

  private void report(String why) {
    if (!closed) {
      outages.log(why, "Cannot use " + broker + ", and will keep trying: " + why);
    }
  }

  private boolean usesTls() {
    return broker.getScheme().equals("mqtts");
  }

  private int port() {
    return broker.getPort() >= 0 ? broker.getPort() : usesTls() ? TLS_PORT : PLAIN_PORT;
  }

  private SSLEngine tlsEngine() throws NoSuchAlgorithmException {
    SSLEngine engine = SSLContext.getDefault().createSSLEngine(broker.getHost(), port());
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    // Without this, a trusted certificate for any other name would do.
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return engine;
  }

  /** Writes what has been published so far, and disconnects. It waits up to a second for that. */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    thread
        .submit(
            () -> {
              if (session != null) {
                session.disconnect();
              }
            })
        .awaitUninterruptibly(1, TimeUnit.SECONDS);
    thread.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    lookups.shutdownNow();
    watch.close();
  }
}
