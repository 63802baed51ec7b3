package dev.terrace.dev.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.terrace.dev.process.Wait;
import dev.terrace.e2e.Observed;
import dev.terrace.e2e.Sandbox;
import dev.terrace.e2e.SiteBuilder;
import dev.terrace.protocol.Names;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Keeps changing Sites, and after each change strikes at the operator, a runner, a Job or the API
 * server. The seed fixes the changes, the faults and their delays, but not what they happen to hit.
 */
public final class FaultRun {
  /** What can be done to a rollout. Each comes once in every four faults. */
  public enum Fault {
    KILL_OPERATOR,
    TERMINATE_RUNNER,
    DELETE_JOB,
    RESTART_API_SERVER
  }

  /**
   * What happened.
   *
   * @param unlocks how often a unit asked for {@code terrace unlock}, and got it
   * @param restores the same for {@code terrace restore}
   */
  public record Outcome(
      Map<Fault, Integer> faults, int jobs, int unlocks, int restores, List<String> violations) {}

  /** Each Site's components, with what they need. */
  static final Map<String, List<String>> NEEDS =
      new TreeMap<>(
          Map.of("base", List.of(), "left", List.of("base"), "top", List.of("base", "left")));

  private static final int CHECK_EVERY = 20;
  private static final Pattern RESCUE = Pattern.compile("[a-z0-9-]+-rescue");

  private final Sandbox t;
  private final Random random;
  private final List<SiteBuilder> sites = new ArrayList<>();
  private final Map<Fault, Integer> faults = new EnumMap<>(Fault.class);
  private final Set<String> unlocked = new HashSet<>();
  private final Set<String> restored = new HashSet<>();
  private final Consumer<String> progress;

  /** Takes a sandbox with a cluster of its own and no operator yet. Every second Site is Eager. */
  public FaultRun(Sandbox sandbox, long seed, int siteCount, Consumer<String> progress) {
    t = sandbox;
    this.progress = progress;
    random = new Random(seed);
    for (int i = 0; i < siteCount; i++) {
      SiteBuilder site = t.site("site-" + i).independent().attempts(10);
      site.set("rollout.strategy", i % 2 == 0 ? "Batched" : "Eager");
      NEEDS.forEach(
          (name, needs) ->
              site.service(name, needs.toArray(String[]::new))
                  .set(name, "variables.seconds", "0.5"));
      sites.add(site);
    }
  }

  public Outcome run(int count) {
    t.startOperator();
    var violations = new ArrayList<String>();
    try (var evidence = new Evidence(t, sites)) {
      var deck = new ArrayList<Fault>();
      for (int i = 1; i <= count; i++) {
        if (deck.isEmpty()) {
          deck.addAll(List.of(Fault.values()));
          Collections.shuffle(deck, random);
        }
        change(i);
        strike(deck.remove(0));
        if (i % CHECK_EVERY == 0 || i == count) {
          converge();
          violations.addAll(evidence.ofTheEnd());
          progress.accept(i + " faults, converged");
        }
      }
      violations.addAll(evidence.ofTheWay());
    }
    return new Outcome(faults, t.jobs().size(), unlocked.size(), restored.size(), violations);
  }

  /**
   * A new release recreates one service. A new salt also changes its output, and so its readers.
   */
  private void change(int number) {
    SiteBuilder site = sites.get(random.nextInt(sites.size()));
    String component = List.copyOf(NEEDS.keySet()).get(random.nextInt(NEEDS.size()));
    site.set(
        component, random.nextInt(3) == 0 ? "variables.salt" : "variables.release", "v" + number);
    t.apply(sites);
  }

  private void strike(Fault fault) {
    awaitRunner();
    Wait.pause(Duration.ofMillis(random.nextInt(2500)));
    Duration outage = Duration.ofMillis(random.nextInt(2000));
    switch (fault) {
      case KILL_OPERATOR -> t.operator().restart();
      case TERMINATE_RUNNER -> t.client().resource(victim()).delete();
      case DELETE_JOB ->
          t.client()
              .batch()
              .v1()
              .jobs()
              .inNamespace(t.namespace())
              .withName(requireNonNull(victim().getMetadata().getLabels().get(Names.RUN)))
              .withPropagationPolicy(DeletionPropagation.BACKGROUND)
              .delete();
      case RESTART_API_SERVER -> {
        t.cluster().controlPlane().stopApiServer();
        Wait.pause(outage);
        t.cluster().controlPlane().startApiServer();
      }
    }
    faults.merge(fault, 1, Integer::sum);
  }

  /** A pod that runs now. If the last one has just ended, the next one is struck as it starts. */
  private Pod victim() {
    List<Pod> running = t.node().running(t.namespace());
    return running.isEmpty() ? awaitRunner() : running.get(0);
  }

  private Pod awaitRunner() {
    var running = new ArrayList<Pod>();
    t.await(
        "a running pod",
        () -> {
          if (!running.addAll(t.node().running(t.namespace())) && tend()) {
            t.apply(sites.get(0).release("top", System.nanoTime()));
          }
          return !running.isEmpty();
        });
    return running.get(0);
  }

  private void converge() {
    t.await("all Sites to be Ready", () -> tend() && t.node().running(t.namespace()).isEmpty());
  }

  /** Does what the status asks of a person, and tells whether all Sites are Ready. */
  private boolean tend() {
    boolean ready = true;
    for (Observed site : t.list("Site")) {
      ready &= site.is("Ready");
      String name = site.text("/metadata/name");
      for (JsonNode unit : site.units()) {
        String id = unit.path("name").asText();
        String lock = unit.at("/lock/id").asText();
        String message = unit.path("message").asText();
        var rescue = RESCUE.matcher(message);
        if (!lock.isEmpty() && unlocked.add(lock)) {
          progress.accept(id + ": " + message);
          t.terrace("unlock", name, id, lock);
        } else if (lock.isEmpty() && rescue.find() && restored.add(rescue.group())) {
          progress.accept(id + ": " + message);
          t.terrace("restore", name, id, "--from", rescue.group(), "--yes");
        }
      }
    }
    return ready;
  }
}
