package dev.weft.io.corpus;

import dev.weft.io.Lattices;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Reads the lines or the lattices of some files as they arrive. One file is open at a time. */
final class ObservationReader implements Iterator<Observation>, Closeable {
  private final Iterator<ObservedFile> files;
  private final boolean areLattices;
  private final ReadOptions options;
  private BooleanSupplier hasMore = () -> false;
  private Supplier<Observation> next =
      () -> {
        throw new NoSuchElementException();
      };
  private Closeable open = () -> {};
  private long count;

  ObservationReader(List<ObservedFile> files, boolean areLattices, ReadOptions options) {
    this.files = files.iterator();
    this.areLattices = areLattices;
    this.options = options;
  }

  private void start(ObservedFile file) {
    if (areLattices) {
      Lattices lattices = Lattices.of(file.name(), file.content().get(), options);
      open = lattices;
      hasMore = lattices::hasNext;
      next = () -> Observation.of(file.name(), ++count, lattices.next());
    } else {
      Sentences lines = Sentences.of(file.name(), file.content().get(), options);
      open = lines;
      hasMore = lines::hasNext;
      next = () -> Observation.ofLine(new Place(file.name(), ++count, null), lines.nextLine());
    }
  }

  @Override
  public boolean hasNext() {
    while (!hasMore.getAsBoolean()) {
      if (!files.hasNext()) {
        return false;
      }
      close();
      start(files.next());
    }
    return true;
  }

  @Override
  public Observation next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return next.get();
  }

  @Override
  public void close() {
    try {
      open.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
