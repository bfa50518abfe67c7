package dev.weft.fst.chart;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;

/**
 * A sparse linear map. Link i adds {@code source[from[i]] ⊗ factors[i]} to {@code target[to[i]]}.
 */
final class Links {
  final int[] from;
  final int[] to;
  final double[] factors;

  private Links(Builder builder) {
    from = builder.from.toArray();
    to = builder.to.toArray();
    factors = builder.factors.toArray();
  }

  /** For sums within one array: turns the slopes of the targets into those of the sources too. */
  void sendBack(double[] slopes) {
    for (int i = factors.length - 1; i >= 0; i--) {
      slopes[from[i]] += slopes[to[i]] * factors[i];
    }
  }

  /** Collects links. They apply in order, so within one array a link sees those before it. */
  static final class Builder {
    private final Kernel kernel;
    private final IntArrayList from = new IntArrayList();
    private final IntArrayList to = new IntArrayList();
    private final DoubleArrayList factors = new DoubleArrayList();

    Builder(Kernel kernel) {
      this.kernel = kernel;
    }

    /** Adds a link, unless its factor is zero. */
    void add(int source, int target, double factor) {
      if (factor != kernel.zero) {
        from.add(source);
        to.add(target);
        factors.add(kernel.checked(factor));
      }
    }

    Links build() {
      return new Links(this);
    }
  }
}
