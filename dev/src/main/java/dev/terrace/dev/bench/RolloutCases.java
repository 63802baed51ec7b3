package dev.terrace.dev.bench;

import static java.util.Objects.requireNonNull;

import dev.terrace.dev.process.Command;
import dev.terrace.dev.process.Folders;
import dev.terrace.e2e.Sandbox;
import dev.terrace.e2e.Shapes;
import dev.terrace.e2e.SiteBuilder;
import dev.terrace.protocol.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** How close single rollouts come to the time that their work needs. */
record RolloutCases(Report report, double pace, int warmUpUnits) {
  private static final int CHAIN = 10;

  void eager() {
    var ends = new HashMap<String, Integer>();
    for (var step : Shapes.SHOP) {
      ends.put(step.name(), step.seconds() + latest(step.needs(), ends));
    }
    shop("Eager", "critical path", latest(List.copyOf(ends.keySet()), ends), 1.15);
  }

  void batched() {
    var batches = new HashMap<String, Integer>();
    var slowest = new HashMap<Integer, Integer>();
    for (var step : Shapes.SHOP) {
      int batch = 1 + latest(step.needs(), batches);
      batches.put(step.name(), batch);
      slowest.merge(batch, step.seconds(), Math::max);
    }
    shop(
        "Batched",
        "barrier limit",
        slowest.values().stream().mapToInt(Integer::intValue).sum(),
        1.08);
  }

  void release() {
    Bench.inNewCluster(
        t -> {
          t.startOperator();
          SiteBuilder shop = t.shapes().shop(1, 0).get(0);
          t.apply(shop);
          t.awaitReady(shop.name());
          int before = t.jobs().size();
          t.apply(shop.release("network", 2));
          t.awaitReady(shop.name());
          t.awaitQuiet(shop.name());
          report.exactly("Jobs for a new release of a root component", t.jobs().size() - before, 1);
        });
  }

  void chain() {
    Bench.inNewCluster(
        t -> {
          warmUp(t);
          double bare =
              IntStream.range(0, CHAIN)
                  .mapToDouble(i -> bareTerraform(t, i))
                  .average()
                  .orElseThrow();
          int jobs = t.jobs().size();
          var cpu = new CpuProfile(t.operator().pid());
          long start = System.nanoTime();
          t.apply(t.shapes().chain("chain", CHAIN));
          t.awaitJobs(jobs + CHAIN);
          t.awaitReady("chain");
          double each = Report.secondsSince(start) / CHAIN;
          report.figure("bare terraform init and apply", bare, "s");
          report.figure("a unit in a chain of " + CHAIN, each, "s");
          report.atMost("time per unit beyond Terraform's", each - bare, 1.0, "s");
          cpu.report(report, CHAIN);
        });
  }

  void handover() {
    Bench.inNewCluster(
        t -> {
          var runner = new InstantRunner(t.client());
          t.node().addImage(InstantRunner.IMAGE, runner);
          t.startOperator("--runner-image", InstantRunner.IMAGE);
          var millis = new ArrayList<Double>();
          // The first five chains warm the operator up, and the other ten are measured.
          for (int round = 0; round < 15; round++) {
            String site = "chain-" + round;
            t.apply(t.shapes().chain(site, 21));
            t.awaitJobs(21 * (round + 1));
            t.awaitReady(site);
            for (int i = 1; round >= 5 && i < 21; i++) {
              String slug = Names.slug(site + "/c" + i);
              var job =
                  t.cluster().jobs().seen(t.namespace()).stream()
                      .filter(
                          entry ->
                              slug.equals(entry.job().getMetadata().getLabels().get(Names.UNIT)))
                      .findFirst()
                      .orElseThrow();
              millis.add(
                  Duration.between(runner.reported(site + "/c" + (i - 1)), job.seen()).toNanos()
                      / 1e6);
            }
          }
          millis.sort(null);
          report.note(InstantRunner.CAVEAT);
          report.figure(
              "from a result to its dependent's Job, median of " + millis.size(),
              millis.get(millis.size() / 2),
              "ms");
          report.atMost(
              "the same, p99", millis.get((int) Math.ceil(millis.size() * 0.99) - 1), 100, "ms");
        });
  }

  private void shop(String strategy, String limitName, int seconds, double factor) {
    Bench.inNewCluster(
        t -> {
          warmUp(t);
          t.apply(Bench.project("shop", 16, strategy));
          var sites = t.shapes().shop(2, pace);
          sites.forEach(site -> site.set("project", "shop").set("rollout", null));
          var cpu = new CpuProfile(t.operator().pid());
          long start = System.nanoTime();
          t.apply(sites);
          t.await(
              "all creates",
              () -> t.journal().done().size() >= warmUpUnits + 2 * Shapes.SHOP.size());
          t.awaitReady(sites);
          double took = Report.secondsSince(start);
          report.figure(limitName, seconds * pace, "s");
          report.atMost(
              "shop, 16 workers, " + strategy + ", from kubectl apply to Ready",
              took,
              factor * seconds * pace,
              "s");
          cpu.report(report, 2 * Shapes.SHOP.size());
        });
  }

  /** An operator is long-lived, so the loading and compiling of its code is not measured. */
  private void warmUp(Sandbox t) {
    report.note("After " + warmUpUnits + " units that warm up the operator and the node.");
    t.startOperator();
    t.apply(t.shapes().chain("warm-up", warmUpUnits));
    t.awaitReady("warm-up");
  }

  private static double bareTerraform(Sandbox t, int round) {
    var root = t.folder().resolve("bare-" + round);
    Folders.write(root.resolve("service/main.tf"), Shapes.serviceModule());
    Folders.write(root.resolve("main.tf"), "module \"service\" { source = \"./service\" }\n");
    var env = Map.of("CHECKPOINT_DISABLE", "1");
    long start = System.nanoTime();
    Command.of("terraform", "init", "-input=false").env(env).in(root).run().ok();
    Command.of("terraform", "apply", "-auto-approve").env(env).in(root).run().ok();
    return Report.secondsSince(start);
  }

  private static int latest(List<String> names, Map<String, Integer> values) {
    return names.stream().mapToInt(name -> requireNonNull(values.get(name))).max().orElse(0);
  }
}
