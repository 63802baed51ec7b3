package dev.terrace.rollout;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.terrace.api.Site;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The Sites of one namespace, and what they mean for each other. Not safe for several threads. */
final class Neighbours {
  private final Map<String, Peer> peers = new HashMap<>();
  private final Map<String, Set<SiteKey>> awaited = new HashMap<>();
  private final Map<String, Set<Peer>> byIdentifier = new HashMap<>();
  private final Map<String, Claim> locations = new HashMap<>();
  private final Map<String, Pool> pools = new HashMap<>();
  private final Set<String> lockstepProjects = new HashSet<>();
  private final Set<SiteKey> toWake;

  /** A Site's hold on a state location: firm once its state is there. */
  private record Claim(Peer peer, boolean firm) {
    /**
     * A Site in deletion gives way, so that it cannot destroy a state that another goes on with.
     */
    boolean yieldsTo(Peer other) {
      return !firm || (peer.deleting && !other.deleting);
    }
  }

  Neighbours(Set<SiteKey> toWake) {
    this.toWake = toWake;
  }

  @Nullable Peer peer(String name) {
    return peers.get(name);
  }

  boolean isEmpty() {
    return peers.isEmpty();
  }

  Pool pool(String project) {
    return pools.computeIfAbsent(project, name -> new Pool());
  }

  Peer add(Site site) {
    var peer = new Peer(site);
    peers.put(peer.name(), peer);
    byIdentifier.computeIfAbsent(peer.identifier, identifier -> new HashSet<>()).add(peer);
    peer.watchers.addAll(requireNonNullElse(awaited.remove(peer.name()), Set.of()));
    return peer;
  }

  void update(Peer peer, Site site) {
    var version = Revision.version(site.getMetadata());
    boolean deleting = site.getMetadata().getDeletionTimestamp() != null;
    if (version.equals(peer.version) && deleting == peer.deleting) {
      return;
    }
    var dependsOn =
        requireNonNullElse(site.getSpec().dependsOn, List.<String>of()).stream()
            .filter(Objects::nonNull)
            .toList();
    if (!peer.version.isEmpty()
        && !(dependsOn.equals(peer.dependsOn)
            && Objects.equals(peer.project, site.getSpec().project))) {
      wakeDependents();
    }
    peer.version = version;
    peer.deleting = deleting;
    peer.project = site.getSpec().project;
    peer.dependsOn = dependsOn;
    changed(peer);
  }

  void remove(Peer peer) {
    peers.remove(peer.name());
    byIdentifier.computeIfPresent(
        peer.identifier,
        (identifier, sharing) -> sharing.remove(peer) && sharing.isEmpty() ? null : sharing);
    claim(peer, Map.of());
    changed(peer);
  }

  void changed(Peer peer) {
    toWake.addAll(peer.watchers);
    peer.watchers.clear();
  }

  /**
   * Returns the Site that has this one's identifier: the one in the records, or else the oldest.
   */
  @Nullable Peer rival(Peer peer, @Nullable String recorded) {
    var owner =
        byIdentifier.getOrDefault(peer.identifier, Set.of()).stream()
            .min(
                Comparator.comparing((Peer other) -> !other.name().equals(recorded))
                    .thenComparing(other -> other.created)
                    .thenComparing(Peer::name))
            .orElse(peer);
    return owner.equals(peer) ? null : watch(peer, owner);
  }

  /**
   * Claims state locations, each firmly or not, in place of those claimed before.
   *
   * @return by location, the Site that has it already
   */
  Map<String, String> claim(Peer peer, Map<String, Boolean> wanted) {
    for (var location : peer.locations) {
      var claim = locations.get(location);
      if (!wanted.containsKey(location) && claim != null && claim.peer().equals(peer)) {
        locations.remove(location);
        changed(peer);
      }
    }
    peer.locations = Set.copyOf(wanted.keySet());
    var taken = new HashMap<String, String>();
    wanted.forEach(
        (location, firm) -> {
          var claim = locations.get(location);
          if (claim == null || claim.peer().equals(peer) || (firm && claim.yieldsTo(peer))) {
            if (claim != null && !claim.peer().equals(peer)) {
              toWake.add(claim.peer().key);
            }
            locations.put(location, new Claim(peer, firm));
          } else {
            taken.put(location, watch(peer, claim.peer()).name());
          }
        });
    return taken;
  }

  /** Says what is wrong with a Site's {@code dependsOn}. */
  @Nullable String badDependency(Peer peer, boolean lockstep) {
    if (peer.project != null
        && (lockstep
            ? lockstepProjects.add(peer.project)
            : lockstepProjects.remove(peer.project))) {
      wakeDependents();
    }
    return new Deadlocks(this, peer).find();
  }

  boolean inLockstep(Peer peer) {
    return lockstepProjects.contains(peer.project);
  }

  /** Returns the other Sites of a Site's Project, but for those that are being deleted. */
  List<Peer> mates(Peer peer) {
    return peers.values().stream()
        .filter(other -> !other.equals(peer) && !other.deleting)
        .filter(other -> Objects.equals(other.project, peer.project))
        .toList();
  }

  /** A new edge, or lockstep, can close a cycle or open one anywhere. */
  private void wakeDependents() {
    peers.values().stream()
        .filter(other -> !other.dependsOn.isEmpty())
        .forEach(other -> toWake.add(other.key));
  }

  /** Returns all names that a Site depends on, nearest first, each with the one that named it. */
  Map<String, String> above(Peer peer) {
    var reached = new LinkedHashMap<String, String>();
    var queue = new ArrayDeque<>(List.of(peer));
    while (!queue.isEmpty()) {
      var next = queue.remove();
      for (var name : next.dependsOn) {
        if (reached.putIfAbsent(name, next.name()) == null && peers.containsKey(name)) {
          queue.add(peers.get(name));
        }
      }
    }
    return reached;
  }

  /** Says which Site above this one is not Ready on the revisions that the two share. */
  @Nullable String unmetDependency(Peer peer, Revision revision) {
    for (var name : above(peer).keySet()) {
      var other = peers.get(name);
      if (other == null) {
        watch(peer, name);
        return "Site " + name + ", which does not exist";
      }
      var standing = other.current();
      if (standing == null
          || !standing.ready()
          || other.deleting
          || revision.differenceFrom(standing.revision()).isPresent()) {
        watch(peer, other);
        return "Site "
            + name
            + (standing != null && standing.failed()
                ? ", which has failed"
                : " to be Ready and up to date");
      }
    }
    return null;
  }

  /** Says which Site must be gone before this one is destroyed. */
  @Nullable String dependent(Peer peer) {
    var above = above(peer);
    return peers.values().stream()
        .filter(other -> other.dependsOn.contains(peer.name()) && !above.containsKey(other.name()))
        .min(Comparator.comparing(Peer::name))
        .map(
            other ->
                "Site " + watch(peer, other).name() + ", which depends on this one, to be deleted")
        .orElse(null);
  }

  /**
   * Returns the first batch that another Site of the Project has open, if that is before this one.
   */
  Fleet.@Nullable Barrier barrier(Peer peer, Revision revision, int before) {
    Peer holder = null;
    int batch = before;
    int rank = 0;
    for (var other : mates(peer)) {
      var standing = other.current();
      // One that has not seen the latest change may yet find work in its first batch.
      boolean known = standing != null && revision.differenceFrom(standing.revision()).isEmpty();
      int open = known ? requireNonNull(standing).batch() : 1;
      // Each waits on a holder of its own, so that one Site's progress does not wake them all.
      int preference =
          known && requireNonNull(standing).failed()
              ? Integer.MAX_VALUE
              : (Objects.hash(peer.name(), other.name()) * 0x9E3779B1) >>> 2;
      if (open < batch || (open == batch && holder != null && preference > rank)) {
        holder = other;
        batch = open;
        rank = preference;
      }
    }
    return holder == null
        ? null
        : new Fleet.Barrier(
            batch,
            String.valueOf(watch(peer, holder).project),
            rank == Integer.MAX_VALUE ? holder.name() : null);
  }

  /** Has a Site decided again when the named one changes or appears. */
  void watch(Peer watcher, String name) {
    var watched = peers.get(name);
    if (watched == null) {
      awaited.computeIfAbsent(name, missing -> new HashSet<>()).add(watcher.key);
    } else {
      watch(watcher, watched);
    }
  }

  private static Peer watch(Peer watcher, Peer watched) {
    if (!watcher.equals(watched)) {
      watched.watchers.add(watcher.key);
    }
    return watched;
  }
}
