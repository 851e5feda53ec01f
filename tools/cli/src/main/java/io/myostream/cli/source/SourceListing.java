package io.myostream.cli.source;

import io.myostream.cli.terminal.Output;
import io.myostream.devices.lsl.Lsl;
import io.myostream.devices.lsl.LslStream;
import io.myostream.devices.source.SerialPorts;
import io.myostream.devices.source.SourceAddress;
import io.myostream.signal.Numbers;
import java.util.List;
import java.util.Map;

/** Lists what there is to connect, and says what to type. */
final class SourceListing {
  private static final double LSL_WAIT_SECONDS = 1.5;

  private SourceListing() {}

  static void ports(Output output) {
    List<SerialPorts.Port> ports = SerialPorts.list();
    List<SourceAddress.Kind> kinds = List.of(SourceAddress.Kind.values());
    output.result(
        Map.of("ports", ports, "sources", kinds.stream().map(SourceAddress.Kind::form).toList()),
        () -> {
          if (ports.isEmpty()) {
            output.line(
                "No serial port was found. Plug the device in, with a cable that has data.");
          } else {
            output.table(
                "PORT,WHAT,TYPE",
                ports,
                port -> List.of(port.port(), port.description(), command(port.source())));
          }
          output.line("");
          output.line("Type '" + command("SOURCE") + "', with one of these:");
          output.table("SOURCE,WHAT", kinds, kind -> List.of(kind.form(), kind.description()));
          output.line("");
          output.line("With no device at hand, try 'myostream emulate serial:/tmp/sensor'.");
        });
  }

  static void streams(Lsl lsl, Output output) {
    List<LslStream> streams =
        lsl.streams(LSL_WAIT_SECONDS).stream().filter(stream -> !stream.text()).toList();
    boolean network = lsl.scope() == Lsl.Scope.NETWORK;
    output.result(
        Map.of("streams", streams),
        () -> {
          if (streams.isEmpty()) {
            output.line(
                network
                    ? "No LSL stream answers on the network. Start it, and check the firewalls."
                    : "No LSL stream answers on this machine. --lsl-network looks on others too.");
          } else {
            output.table(
                "NAME,KIND,CHANNELS,RATE,HOST,TYPE",
                streams,
                stream ->
                    List.of(
                        stream.name(),
                        stream.type(),
                        stream.channelCount(),
                        stream.rateHz() == 0 ? "irregular" : Numbers.plain(stream.rateHz()) + " Hz",
                        stream.host(),
                        command("lsl:" + stream.name()) + (network ? " --lsl-network" : "")));
          }
        });
  }

  /** The command line for a source, safe to paste into a shell. */
  static String command(String source) {
    return "myostream connect "
        + (source.matches("[\\w:/.@-]+") ? source : "'" + source.replace("'", "'\\''") + "'")
        + " --device arm";
  }
}
