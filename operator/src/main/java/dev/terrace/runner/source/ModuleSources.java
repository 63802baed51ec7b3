package dev.terrace.runner.source;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.terrace.protocol.Pins;
import dev.terrace.protocol.Root;
import dev.terrace.runner.json.Binding;
import dev.terrace.runner.json.Trees;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Installs a root's remote modules, so that {@code terraform init} finds them in place.
 *
 * <p>They are fetched in scratch roots, one for each host and set of credentials, whose addresses
 * name the pinned revisions. The real root never changes with a pin, and no later Terraform process
 * has a source's credentials.
 */
public final class ModuleSources implements Closeable {
  private final Path root;
  private final Path scratch;
  private final List<Download> downloads = new ArrayList<>();

  /**
   * One run of {@code terraform get}.
   *
   * @param environment the whole environment to run it with
   * @param hint to append to Terraform's error, if it fails
   */
  public record Fetch(Path directory, Map<String, String> environment, String hint) {
    @Override
    public String toString() {
      return "terraform get in " + directory;
    }
  }

  private record Group(
      Root.@Nullable Credentials credentials, Address.Kind kind, Optional<Address.Server> server) {}

  private ModuleSources(Path root, Path scratch) {
    this.root = root;
    this.scratch = scratch.toAbsolutePath();
  }

  /**
   * Prepares the fetches.
   *
   * @param scratch a folder outside the root and on its volume, which {@link #close} deletes
   * @param pins the pins to keep; none for an upgrade
   * @param environment what Terraform otherwise runs with
   */
  public static ModuleSources prepare(
      Path root,
      Path scratch,
      List<Root.ModuleCall> modules,
      Map<String, Pins.Pin> pins,
      Map<String, String> environment)
      throws IOException, SourceException {
    var sources = new ModuleSources(root, scratch);
    try {
      for (var group : group(modules, pins).values()) {
        sources.add(group, environment);
      }
    } catch (IOException | SourceException e) {
      sources.close();
      throw e;
    }
    return sources;
  }

  /** Returns what to run before {@link #install}. Inline modules and paths need nothing. */
  public List<Fetch> fetches() {
    return downloads.stream()
        .map(download -> new Fetch(download.directory(), download.environment(), download.hint()))
        .toList();
  }

  /** Moves the fetched modules into the root, and returns their pins by component. */
  public Map<String, Pins.Pin> install() throws IOException, SourceException {
    var pins = new TreeMap<String, Pins.Pin>();
    var manifest = new TreeMap<String, ObjectNode>();
    for (var download : downloads) {
      var records = download.records();
      for (var module : download.modules()) {
        pins.put(module.name(), pin(download, module, records));
      }
      // Terraform fetches again unless a record has the address that the root has.
      for (var module : download.modules()) {
        recordOf(module, records).put("Source", module.address().text());
      }
      manifest.putAll(records);
      moveModules(download.directory());
    }
    if (!manifest.isEmpty()) {
      var modules = Binding.tree(Map.of("Modules", manifest.values()));
      Files.writeString(root.resolve(Download.MANIFEST), Trees.text(modules));
    }
    return pins;
  }

  /** Deletes the scratch roots, and the credentials with them. */
  @Override
  public void close() throws IOException {
    if (Files.exists(scratch)) {
      try (var files = Files.walk(scratch)) {
        for (var file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static Map<Group, List<Download.Module>> group(
      List<Root.ModuleCall> calls, Map<String, Pins.Pin> pins) {
    var groups = new LinkedHashMap<Group, List<Download.Module>>();
    for (var call : calls) {
      var source = call.source();
      var address = source == null ? null : Address.of(source);
      if (address == null || address.kind() == Address.Kind.PATH) {
        continue;
      }
      var pin = pins.get(call.name());
      var pinned = pin != null && pin.key().equals(call.pinKey()) ? pin.revision() : null;
      var credentials = call.credentials();
      var group =
          new Group(
              credentials,
              address.kind(),
              credentials == null ? Optional.empty() : address.server());
      groups
          .computeIfAbsent(group, unused -> new ArrayList<>())
          .add(new Download.Module(call, address, pinned));
    }
    return groups;
  }

  private void add(List<Download.Module> modules, Map<String, String> base)
      throws IOException, SourceException {
    var folder = scratch.resolve(Integer.toString(downloads.size()));
    Map<String, String> environment = new HashMap<>(base);
    environment.put("GIT_TERMINAL_PROMPT", "0");
    var first = modules.get(0);
    var credentials = first.call().credentials();
    if (credentials != null) {
      environment =
          Access.grant(
              first.name(), first.address(), credentials, folder.resolve("access"), environment);
    }
    var download = new Download(folder.resolve("root"), environment, modules);
    download.writeRoot();
    downloads.add(download);
  }

  private static Pins.Pin pin(
      Download download, Download.Module module, Map<String, ObjectNode> records)
      throws IOException, SourceException {
    var revision = download.revision(module, recordOf(module, records), records);
    var pinned = module.pinned();
    if (pinned != null && pinned.startsWith(Revisions.DIGEST) && !pinned.equals(revision)) {
      throw new SourceException(
          module.name(),
          "the content at its source changed from %s to %s, but its version did not."
                  .formatted(pinned, revision)
              + " Publish it under a new version, or run `terrace apply --upgrade` to accept it.");
    }
    return new Pins.Pin(module.call().pinKey(), revision);
  }

  private static ObjectNode recordOf(Download.Module module, Map<String, ObjectNode> records)
      throws IOException {
    var record = records.get(module.name());
    if (record == null) {
      throw new IOException("terraform get did not install module." + module.name());
    }
    return record;
  }

  private void moveModules(Path from) throws IOException {
    var target = Files.createDirectories(root.resolve(Download.MODULES));
    try (var entries = Files.list(from.resolve(Download.MODULES))) {
      for (var entry : entries.filter(Files::isDirectory).toList()) {
        Files.move(entry, target.resolve(entry.getFileName()));
      }
    }
  }
}
