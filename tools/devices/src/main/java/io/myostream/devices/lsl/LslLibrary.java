package io.myostream.devices.lsl;

import com.sun.jna.Library;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** The part of liblsl's C API that is used. {@code createInlet} is {@code lsl_create_inlet}. */
interface LslLibrary extends Library {
  int FLOAT32 = 1;
  int STRING = 3;
  int TIMEOUT_ERROR = -1;

  double localClock();

  int resolveAll(Pointer[] found, int capacity, double waitSeconds);

  int resolveBypred(Pointer[] found, int capacity, String xpath, int minimum, double timeout);

  @Nullable Pointer createStreaminfo(
      String name, String type, int channels, double rateHz, int format, String sourceId);

  void destroyStreaminfo(Pointer info);

  String getName(Pointer info);

  String getType(Pointer info);

  String getHostname(Pointer info);

  String getSourceId(Pointer info);

  int getChannelCount(Pointer info);

  int getChannelFormat(Pointer info);

  double getNominalSrate(Pointer info);

  Pointer getDesc(Pointer info);

  @Nullable Pointer child(@Nullable Pointer element, String name);

  @Nullable Pointer nextSiblingN(Pointer element, String name);

  String childValueN(Pointer element, String name);

  Pointer appendChild(Pointer element, String name);

  Pointer appendChildValue(Pointer element, String name, String value);

  @Nullable Pointer createInlet(Pointer info, int bufferSeconds, int maxChunk, int recover);

  void destroyInlet(Pointer inlet);

  @Nullable Pointer getFullinfo(Pointer inlet, double timeout, int[] error);

  void openStream(Pointer inlet, double timeout, int[] error);

  double timeCorrection(Pointer inlet, double timeout, int[] error);

  double pullSampleD(Pointer inlet, Pointer values, int count, double timeout, int[] error);

  NativeLong pullChunkD(
      Pointer inlet,
      Pointer values,
      Pointer stamps,
      NativeLong valueCount,
      NativeLong stampCount,
      double timeout,
      int[] error);

  @Nullable Pointer createOutlet(Pointer info, int chunk, int bufferSeconds);

  void destroyOutlet(Pointer outlet);

  int haveConsumers(Pointer outlet);

  int pushSampleFt(Pointer outlet, float[] values, double stamp);

  int pushSampleStrt(Pointer outlet, String[] values, double stamp);
}
