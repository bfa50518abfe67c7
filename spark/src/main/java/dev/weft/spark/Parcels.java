package dev.weft.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;

/**
 * Weft's objects travel as bytes, so that it does not matter which serializer Spark is set to use.
 */
final class Parcels {
  /** By the very array that a broadcast holds: what it was opened to. */
  private static final Map<byte[], Object> OPENED = new WeakHashMap<>();

  private Parcels() {}

  static byte[] of(Serializable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static <T> T open(byte[] parcel, Class<T> type) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(parcel))) {
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("the driver and the executors differ in their Weft", e);
    }
  }

  /** Adds up some parcels in a tree. */
  static <T extends Serializable> T sum(
      JavaRDD<byte[]> parts, T zero, Class<T> type, Function2<T, T, T> plus) {
    Function2<byte[], byte[], byte[]> adding =
        (a, b) -> of(plus.call(open(a, type), open(b, type)));
    return open(
        parts.treeAggregate(of(zero), adding, adding, parts.getNumPartitions() < 400 ? 2 : 3),
        type);
  }

  /** Opens a broadcast once for all tasks of an executor. */
  static <T> T shared(Broadcast<byte[]> parcel, Class<T> type) {
    byte[] bytes = parcel.value();
    synchronized (OPENED) {
      return type.cast(OPENED.computeIfAbsent(bytes, fresh -> open(fresh, type)));
    }
  }
}
