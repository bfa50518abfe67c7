package dev.weft.fst.machine;

/** A machine whose arcs are all loops on the state 0, where it starts and stops. */
public interface OneState extends Machine {
  @Override
  default int[] initials() {
    return new int[] {0};
  }

  @Override
  default boolean isFinal(int state) {
    return true;
  }
}
