package io.myostream.devices.lsl;

import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.List;

/**
 * What an LSL stream says of itself.
 *
 * @param rateHz its nominal rate, or 0 if it is irregular
 * @param text whether its values are strings, as markers are, and not numbers
 * @param channels a description of each channel, or none at all
 */
public record LslStream(
    String name,
    String type,
    String host,
    String sourceId,
    int channelCount,
    double rateHz,
    boolean text,
    List<Channel> channels) {

  /** One channel, in the terms of the XDF conventions. Any part may be empty. */
  public record Channel(String label, String unit, String type) {}

  static LslStream of(LslLibrary api, Pointer info) {
    List<Channel> channels = new ArrayList<>();
    for (Pointer channel = api.child(api.child(api.getDesc(info), "channels"), "channel");
        channel != null;
        channel = api.nextSiblingN(channel, "channel")) {
      channels.add(
          new Channel(
              api.childValueN(channel, "label"),
              api.childValueN(channel, "unit"),
              api.childValueN(channel, "type")));
    }
    int count = api.getChannelCount(info);
    return new LslStream(
        api.getName(info),
        api.getType(info),
        api.getHostname(info),
        api.getSourceId(info),
        count,
        api.getNominalSrate(info),
        api.getChannelFormat(info) == LslLibrary.STRING,
        channels.size() == count ? List.copyOf(channels) : List.of());
  }
}
