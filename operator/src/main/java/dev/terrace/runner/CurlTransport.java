package dev.terrace.runner;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Requests made by curl. A run makes only a handful, and all of them together cost far less than a
 * new JVM's first TLS handshake.
 *
 * @param scratch where a request's body waits while it is sent
 */
record CurlTransport(Path curl, Path account, Path scratch) implements Transport {
  private static final int STATUS_DIGITS = 3;

  /** Returns null when no folder of the path has curl. */
  static @Nullable CurlTransport find(String path, Path account, Path scratch) {
    for (var folder : path.split(":", -1)) {
      var curl = Path.of(folder, "curl");
      if (curl.isAbsolute() && Files.isExecutable(curl)) {
        return new CurlTransport(curl, account, scratch);
      }
    }
    return null;
  }

  @Override
  public Answer send(String method, String url, List<Header> headers, @Nullable String body)
      throws IOException {
    var seconds = Long.toString(TIMEOUT.toSeconds());
    // --disable, which skips ~/.curlrc, counts only in first place.
    var command = new ArrayList<>(List.of(curl.toString(), "--disable", "--silent", "--globoff"));
    // Without --capath, the system's authorities would be trusted as well.
    command.addAll(List.of("--cacert", account + "/ca.crt", "--capath", account.toString()));
    command.addAll(List.of("--connect-timeout", seconds, "--speed-time", seconds));
    command.addAll(List.of("--http1.1", "--header", "Expect:", "--header", "@-"));
    command.addAll(List.of("--write-out", "%{http_code}", "--request", method, "--url", url));
    if (body == null) {
      return run(command, headers);
    }
    var file = scratch.resolve("request-" + Thread.currentThread().getId());
    try {
      command.addAll(List.of("--data-binary", "@" + Files.writeString(file, body)));
      return run(command, headers);
    } finally {
      Files.deleteIfExists(file);
    }
  }

  /** The headers go through standard input, so that the token is in no argument and no file. */
  private static Answer run(List<String> command, List<Header> headers) throws IOException {
    var builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    // The pod's proxies and certificates are meant for Terraform.
    builder.environment().clear();
    var process = builder.start();
    try (var out = process.getInputStream()) {
      try (var in = process.getOutputStream()) {
        for (var header : headers) {
          in.write((header.name() + ": " + header.value() + "\n").getBytes(UTF_8));
        }
      }
      var printed = new String(out.readAllBytes(), UTF_8);
      int code = process.waitFor();
      int end = printed.length() - STATUS_DIGITS;
      if (code != 0 || end < 0) {
        throw new IOException("curl ended with exit code " + code);
      }
      return new Answer(Integer.parseInt(printed.substring(end)), printed.substring(0, end));
    } catch (NumberFormatException e) {
      throw new IOException("curl printed no status", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted while curl ran", e);
    }
  }
}
