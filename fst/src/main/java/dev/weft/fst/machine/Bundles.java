package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Groups;
import java.util.HashMap;
import java.util.Map;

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

  private record Key(int source, int target, IntArrayList output) {}

  /** Bundles the arcs of a machine, in linear time. */
  public Bundles(Machine members) {
    this.members = members;
    Machine.Builder result = Machine.Builder.withStatesOf(members);
    Groups bySource = new Groups(members.states(), members.arcs(), members::source);
    int[] bundleOf = new int[members.arcs()];
    IntArrayList origins = new IntArrayList();
    for (int state = 0; state < members.states(); state++) {
      Map<Key, Integer> known = new HashMap<>();
      for (int i = bySource.start(state); i < bySource.end(state); i++) {
        int a = bySource.item(i);
        int fresh = result.arcs();
        boolean reads = members.input(a) != Machine.EPSILON;
        bundleOf[a] =
            reads
                ? known.computeIfAbsent(
                    new Key(state, members.target(a), IntArrayList.from(members.outputs(a))),
                    key -> fresh)
                : -1;
        if (!reads || bundleOf[a] == fresh) {
          result.arc(state, members.target(a), bundleOf[a]).write(members, a);
          origins.add(reads ? -1 : a);
        }
      }
    }
    groups = new Groups(result.arcs(), members.arcs(), a -> bundleOf[a]);
    bundled = result.build(members.trace().through(origins::get, q -> q));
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
