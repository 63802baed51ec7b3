package dev.terrace.dev.bench;

import dev.terrace.dev.process.Folders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Which processes have used the cores since it was made, by Linux's own accounts. */
final class CpuProfile {
  private static final List<String> CONTROL_PLANE =
      List.of("kube-apiserver", "etcd", "kube-controller-manager");
  private static final long MILLIS_PER_TICK = 10;

  private final long operator;
  private final Map<String, Long> before;

  CpuProfile(long operator) {
    this.operator = operator;
    before = millis();
  }

  void report(Report report, int units) {
    report.note("CPU time per unit:");
    millis()
        .forEach(
            (who, millis) ->
                report.figure(
                    "  " + who, (double) (millis - before.getOrDefault(who, 0L)) / units, "ms"));
  }

  private Map<String, Long> millis() {
    var used = new LinkedHashMap<String, Long>();
    used.put("the Jobs' processes, and kubectl", endedChildren());
    used.put("the operator", ProcessHandle.of(operator).map(CpuProfile::of).orElse(0L));
    for (String name : CONTROL_PLANE) {
      used.put(
          name,
          ProcessHandle.current()
              .children()
              .filter(child -> child.info().command().orElse("").endsWith("/" + name))
              .mapToLong(CpuProfile::of)
              .sum());
    }
    used.put("the stand-in node and the benchmark", of(ProcessHandle.current()));
    return used;
  }

  private static long of(ProcessHandle process) {
    return process.info().totalCpuDuration().orElse(Duration.ZERO).toMillis();
  }

  /** Adds up cutime and cstime, which include the children's own children. */
  private static long endedChildren() {
    String stat = Folders.read(Path.of("/proc/self/stat"));
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return (Long.parseLong(fields[13]) + Long.parseLong(fields[14])) * MILLIS_PER_TICK;
  }
}
