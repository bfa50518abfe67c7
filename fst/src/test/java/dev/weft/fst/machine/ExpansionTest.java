package dev.weft.fst.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.LimitException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ExpansionTest {
  @Test
  void aGuidedExpansionThatPassesALimitAddsNoArcTwice() {
    StoredMachine chain = StoredMachine.Builder.chain(new int[300_000]).build(Trace.NONE);
    AtomicBoolean hasFailed = new AtomicBoolean();
    Machine failingOnce =
        new ArcLookup(chain) {
          @Override
          public void arcs(int state, int input, int output, Sink sink) {
            super.arcs(state, input, output, sink);
            boolean isGuided = input >= 0;
            if (isGuided && !hasFailed.getAndSet(true)) {
              throw new LimitException("no room");
            }
          }
        };

    StoredMachine built =
        Expansion.quicker(
            () -> failingOnce, chain.inputSymbols(), () -> new ArcLookup(chain), Long.MAX_VALUE);

    assertThat(hasFailed).isTrue();
    assertThat(built.arcs()).isEqualTo(chain.arcs());
  }
}
