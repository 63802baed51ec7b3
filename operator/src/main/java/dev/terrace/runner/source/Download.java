package dev.terrace.runner.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.terrace.protocol.Root;
import dev.terrace.runner.json.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A throw-away root module that calls the modules which share a host and credentials. */
record Download(Path directory, Map<String, String> environment, List<Module> modules) {
  static final String MODULES = ".terraform/modules";
  static final String MANIFEST = MODULES + "/modules.json";

  /**
   * A module to fetch.
   *
   * @param pinned the revision that it must have, or null to take the newest that its source allows
   */
  record Module(Root.ModuleCall call, Address address, @Nullable String pinned) {
    String name() {
      return call.name();
    }

    ObjectNode block() {
      var source = address.text();
      var version = call.version();
      if (pinned != null && !pinned.startsWith(Revisions.DIGEST)) {
        if (address.kind() == Address.Kind.REGISTRY) {
          version = pinned;
        } else {
          source = address.at(pinned);
        }
      }
      var block = Trees.object().put("source", source);
      return version == null ? block : block.put("version", version);
    }
  }

  void writeRoot() throws IOException {
    var root = Trees.object();
    var blocks = root.putObject("module");
    modules.forEach(module -> blocks.set(module.name(), module.block()));
    // Terraform's errors quote the line, so it should be short.
    Files.writeString(
        Files.createDirectories(directory).resolve("main.tf.json"), Trees.indented(root));
  }

  /** Returns Terraform's records of what it installed, nested modules included, by key. */
  Map<String, ObjectNode> records() throws IOException {
    var records = new LinkedHashMap<String, ObjectNode>();
    for (var record :
        Trees.parse(Files.readAllBytes(directory.resolve(MANIFEST))).path("Modules")) {
      records.put(record.path("Key").asText(), (ObjectNode) record);
    }
    return records;
  }

  /** Returns the revision that was fetched. */
  String revision(Module module, JsonNode record, Map<String, ObjectNode> records)
      throws IOException {
    if (!record.path("Version").asText().isEmpty()) {
      return record.path("Version").asText();
    }
    var kind = module.address().kind();
    if (kind == Address.Kind.GIT || kind == Address.Kind.HG) {
      // Of the modules that share a package, only the one fetched first has the repository.
      for (var other : records.entrySet()) {
        if (packageOf(other.getValue()).equals(packageOf(record))) {
          var folder = directory.resolve(MODULES).resolve(other.getKey());
          Optional<String> found =
              kind == Address.Kind.GIT ? Revisions.commit(folder) : Revisions.node(folder);
          if (found.isPresent()) {
            return found.get();
          }
        }
      }
    }
    return Revisions.digest(directory.resolve(MODULES).resolve(module.name()));
  }

  /** Says what to check when the download fails. */
  String hint() {
    var credentials = modules.get(0).call().credentials();
    var hint =
        credentials == null
            ? " If the source is private, set spec.credentials on its Component."
            : " The credentials came from the Secret \"" + credentials.secret() + "\".";
    var pinned =
        modules.stream()
            .filter(module -> module.pinned() != null)
            .map(module -> module.name() + " to " + module.pinned())
            .collect(Collectors.joining(", "));
    return pinned.isEmpty()
        ? hint
        : hint
            + " The unit pins "
            + pinned
            + "; if that is gone, run `terrace apply --upgrade` or change the version.";
  }

  private static String packageOf(JsonNode record) {
    return Address.withoutSubdirectory(record.path("Source").asText());
  }
}
