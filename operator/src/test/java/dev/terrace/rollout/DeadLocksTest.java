package dev.terrace.rollout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.protocol.RunResult.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whose locks a unit's next run may release unasked. */
class DeadLocksTest {
  private final World world = new World();

  @ParameterizedTest
  @CsvSource({"FAILED,false", "FAILED,true", "TERMINATED,false", "TERMINATED,true", "KILLED,false"})
  void thoseOfARunThatDidNotSucceed(Outcome outcome, boolean mutating) {
    world.site("s").add("a").set("retry: {attempts: 2, backoff: 1s}");
    world.start();
    world.end(
        world.runOf("s/a"),
        FakeEngine.result(outcome, mutating, null, Map.of(), null, null, null, null));
    world.pass(Duration.ofSeconds(30));

    assertThat(releasable()).containsExactly("who");
  }

  @Test
  void ofTheRunsThatSucceededOnlyThoseOfTheLast() {
    var site = world.site("s").add("a");
    world.run();
    site.set("variables: {v: 1}");
    world.run();
    site.set("variables: {v: 2}");
    world.start();

    assertThat(releasable()).containsExactly("who");
  }

  @Test
  void notThatOfAKilledApply() {
    world.site("s").add("a");
    world.start();
    world.end(world.runOf("s/a"), FakeEngine.killed(null));
    world.decide();

    assertThat(releasable()).isEmpty();
  }

  private List<String> releasable() {
    return world.running.get(world.runOf("s/a")).expected().deadLockHolders();
  }
}
