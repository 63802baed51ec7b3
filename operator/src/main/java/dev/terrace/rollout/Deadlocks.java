package dev.terrace.rollout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the {@code dependsOn} entries that could make a Site wait for ever. */
record Deadlocks(Neighbours neighbours, Peer peer) {
  private static final String WAY_OUT = ". Remove this entry, or turn lockstep off";

  /**
   * A Site that is waited for.
   *
   * @param through the last lockstep Project on the way to it
   */
  private record Awaited(String name, @Nullable String through) {}

  /** Says what is wrong, or returns null. */
  @Nullable String find() {
    var reached = neighbours.above(peer);
    if (reached.containsKey(peer.name())) {
      return cycle(reached);
    }
    if (!neighbours.inLockstep(peer)) {
      return null;
    }
    var direct = backIntoProject(reached);
    return direct != null ? direct : acrossProjects();
  }

  private String cycle(Map<String, String> reached) {
    var path = new ArrayDeque<>(List.of(peer.name()));
    do {
      path.addFirst(requireNonNull(reached.get(path.getFirst())));
      watch(path.getFirst());
    } while (!path.getFirst().equals(peer.name()));
    return "spec.dependsOn: Sites depend on each other in a cycle: " + String.join(" -> ", path);
  }

  private @Nullable String backIntoProject(Map<String, String> reached) {
    for (var name : reached.keySet()) {
      var other = neighbours.peer(name);
      if (other == null) {
        watch(name);
      } else if (Objects.equals(other.project, peer.project)) {
        var first = name;
        watch(name);
        while (!peer.name().equals(reached.get(first))) {
          first = requireNonNull(reached.get(first));
          watch(first);
        }
        return entry(first)
            + "Site "
            + name
            + (first.equals(name) ? "" : ", which Site " + first + " waits for,")
            + " is in the same lockstep Project, so each would wait for the other"
            + WAY_OUT;
      }
    }
    return null;
  }

  /** To wait for one Site of a lockstep Project is to wait for what any of its Sites waits for. */
  private @Nullable String acrossProjects() {
    Set<String> seen = new HashSet<>();
    Set<String> crossed = new HashSet<>();
    for (var first : peer.dependsOn) {
      var queue = new ArrayDeque<>(List.of(new Awaited(first, null)));
      while (!queue.isEmpty()) {
        var next = queue.remove();
        var other = neighbours.peer(next.name());
        if (!seen.add(next.name()) || other == null) {
          continue;
        }
        if (Objects.equals(other.project, peer.project)) {
          seen.forEach(this::watch);
          return entry(first)
              + "through Site "
              + first
              + " this Site waits for the lockstep Project "
              + next.through()
              + ", which waits for Site "
              + other.name()
              + " of this one, so each Project would wait for the other"
              + WAY_OUT;
        }
        other.dependsOn.forEach(name -> queue.add(new Awaited(name, next.through())));
        if (neighbours.inLockstep(other) && crossed.add(requireNonNull(other.project))) {
          neighbours
              .mates(other)
              .forEach(mate -> queue.add(new Awaited(mate.name(), other.project)));
        }
      }
    }
    return null;
  }

  private String entry(String name) {
    return "spec.dependsOn[" + peer.dependsOn.indexOf(name) + "]: ";
  }

  private void watch(String name) {
    neighbours.watch(peer, name);
  }
}
