package dev.terrace.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.dev.bench.FaultRun;
import org.junit.jupiter.api.Test;

/** The short form of {@code dev/bench faults}. */
@EndToEnd
@OwnCluster
class FaultRunIT {
  @Test
  void everyKindOfFaultLeavesEachResourceThereExactlyOnce(Sandbox t) {
    var outcome = new FaultRun(t, 1, 1, progress -> {}).run(8);

    assertThat(outcome.violations()).isEmpty();
    assertThat(outcome.faults()).containsOnlyKeys(FaultRun.Fault.values());
  }
}
