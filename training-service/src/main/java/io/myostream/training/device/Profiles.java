package io.myostream.training.device;

import io.myostream.platform.kafka.Table;
import io.myostream.schemas.DeviceProfile;
import io.myostream.schemas.Identifiers;
import io.myostream.schemas.Micros;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Keeps the devices' profiles. Every change is a compare-and-set. */
@Singleton
public final class Profiles {
  private final Table<DeviceProfile> table;

  public Profiles(Table<DeviceProfile> table) {
    this.table = table;
  }

  /** A device's profile; {@link Profile#UNKNOWN} if it has none. */
  public Profile of(String deviceId) {
    return table.catchUp().get(deviceId).map(Profile::of).orElse(Profile.UNKNOWN);
  }

  /** Every profile, by device, in the order of their names. */
  public Map<String, Profile> all() {
    Map<String, Profile> all = new TreeMap<>();
    table.catchUp().view().forEach((device, stored) -> all.put(device, Profile.of(stored)));
    return all;
  }

  /** The devices that a subject wears. */
  public List<String> wornBy(String subject) {
    return all().entrySet().stream()
        .filter(one -> subject.equals(one.getValue().wearer()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Sets the given values, and keeps the others. */
  public Profile change(String deviceId, Profile values) {
    return update(deviceId, values::over);
  }

  /** Sets those of the given values that are still unknown. */
  public Profile fillIn(String deviceId, Profile values) {
    return update(deviceId, before -> before.over(values));
  }

  Profile replace(String deviceId, Profile values) {
    return update(deviceId, before -> values);
  }

  /** Takes a subject's name out of every profile, and returns how many had it. */
  public int forget(String subject) {
    List<String> worn = wornBy(subject);
    Profile nobody = new Profile("", null, null, null);
    worn.forEach(
        device -> update(device, now -> subject.equals(now.wearer()) ? nobody.over(now) : now));
    return worn.size();
  }

  private Profile update(String deviceId, UnaryOperator<Profile> change) {
    return table
        .update(
            Identifiers.require(deviceId, "deviceId"),
            stored -> {
              Profile before = stored.map(Profile::of).orElse(Profile.UNKNOWN);
              DeviceProfile next = change.apply(before).toRecord(deviceId, Micros.now());
              if (Profile.of(next).equals(Profile.UNKNOWN)) {
                return Optional.empty();
              }
              return Profile.of(next).equals(before) ? stored : Optional.of(next);
            })
        .map(Profile::of)
        .orElse(Profile.UNKNOWN);
  }
}
