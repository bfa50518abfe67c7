package dev.weft.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;

/** Converts the items of a task as they are asked for, so that none pile up. */
final class Iterators {
  private Iterators() {}

  interface Conversion<A, B> {
    B apply(A item) throws IOException;
  }

  static <A, B> Iterator<B> map(Iterator<A> items, Conversion<A, B> convert) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return items.hasNext();
      }

      @Override
      public B next() {
        try {
          return convert.apply(items.next());
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }
}
