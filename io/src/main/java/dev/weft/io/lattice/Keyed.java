package dev.weft.io.lattice;

import dev.weft.core.Weight;
import dev.weft.fst.Transducer;

/** A lattice as a reader finds it. Its key is empty if the file gives none. */
public record Keyed(String key, Transducer<Weight> acceptor) {}
