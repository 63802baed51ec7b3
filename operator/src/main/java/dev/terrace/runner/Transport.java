package dev.terrace.runner;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One HTTPS request, to a server that the cluster's CA alone vouches for. */
interface Transport {
  /** How long the server may stay silent. */
  Duration TIMEOUT = Duration.ofSeconds(30);

  /** A request's header. */
  record Header(String name, String value) {}

  /** What the server said. */
  record Answer(int status, String body) {}

  /** Returns any answer of the server, and throws when there was none. Follows no redirect. */
  Answer send(String method, String url, List<Header> headers, @Nullable String body)
      throws IOException;
}
