package io.myostream.devices.source;

import io.myostream.devices.link.DatagramLink;
import io.myostream.devices.link.Link;
import io.myostream.devices.link.PipeLink;
import io.myostream.devices.link.SerialLink;
import io.myostream.devices.link.SocketLink;
import io.myostream.devices.lsl.Lsl;
import java.util.List;

/** The table of drivers. */
public final class Sources {
  private Sources() {}

  /** The source at an address. Nothing is opened yet. */
  public static Source of(SourceAddress address, SourceSettings settings) {
    String target = address.target();
    List<String> columns = settings.columns();
    return switch (address.kind()) {
      case SERIAL -> () -> lines(SerialLink.open(target, settings.baud()), address, settings);
      case STDIN -> {
        Link pipe = new PipeLink(settings.stdin());
        yield () -> lines(pipe, address, settings);
      }
      case TCP ->
          () ->
              lines(
                  SocketLink.open(
                      address.host(),
                      address.port(),
                      "switch the device on, and check its address"),
                  address,
                  settings);
      case UDP -> () -> lines(DatagramLink.open(address.host(), address.port()), address, settings);
      case LSL -> {
        Lsl lsl = Lsl.load(settings.lslScope());
        yield () -> LslSamples.open(lsl, target, columns);
      }
      case CYTON ->
          ChosenChannels.of(() -> CytonStream.open(target, settings.commonReference()), columns);
      case MYO -> ChosenChannels.of(new MyoSource(target, settings.myoAddress()), columns);
      case TRIGNO ->
          ChosenChannels.of(() -> TrignoStream.open(address.host(), address.port()), columns);
    };
  }

  private static SampleStream lines(Link link, SourceAddress address, SourceSettings settings) {
    return new LineStream(link, address, settings, System::nanoTime);
  }
}
