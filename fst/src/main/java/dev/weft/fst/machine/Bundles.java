package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Groups;
import dev.weft.core.util.PairIds;

/**
 * A machine in which the arcs that differ only in the symbol they read are one arc, a bundle.
 *
 * <p>An error model can drop any word, so it has a loop for each. As one bundle they are folded
 * with an observation once and not once a word. A bundle's arc reads the bundle's number, and has
 * no trace of its own: that is left to the member that is taken.
 */
public final class Bundles {
  private final Machine members;
  private final Machine bundled;
  private final Groups groups;

  /** Bundles the arcs of a machine, in linear time. */
  public Bundles(Machine members) {
    this.members = members;
    Machine.Builder result = Machine.Builder.withStatesOf(members);
    PairIds routes = new PairIds(2);
    PairIds keys = new PairIds(4);
    IntArrayList bundleOfKey = new IntArrayList();
    int[] bundleOf = new int[members.arcs()];
    IntArrayList origins = new IntArrayList();
    for (int a = 0; a < members.arcs(); a++) {
      boolean reads = members.input(a) != Machine.EPSILON;
      int key = reads ? key(a, keys, routes) : -1;
      if (key == bundleOfKey.size()) {
        bundleOfKey.add(result.arcs());
      }
      bundleOf[a] = reads ? bundleOfKey.get(key) : Machine.EPSILON;
      if (!reads || bundleOf[a] == result.arcs()) {
        result.arc(members.source(a), members.target(a), bundleOf[a]).write(members, a);
        origins.add(reads ? -1 : a);
      }
    }
    groups = new Groups(result.arcs(), members.arcs(), a -> bundleOf[a]);
    bundled = result.build(members.trace().through(origins::get, q -> q));
  }

  /**
   * Numbers an arc by its states and its output. The first symbol is the index, as it varies most.
   */
  private int key(int arc, PairIds keys, PairIds routes) {
    int route = routes.id(members.target(arc), members.source(arc));
    for (int i = 1; i < members.outputLength(arc); i++) {
      route = routes.id(members.states() + route, members.output(arc, i));
    }
    return keys.id(members.output(arc) + 1, route);
  }

  /** Returns the machine whose arcs are the members. */
  public Machine members() {
    return members;
  }

  /** Returns the machine that reads bundles. */
  public Machine bundled() {
    return bundled;
  }

  /** Returns the members of a bundle. */
  public int[] members(int bundle) {
    return groups.items(bundle);
  }
}
