package org.kstem.elasticsearch;

import java.nio.file.Path;
import org.kstem.server.Components;

/** What all of a node's factories share. */
final class Node {
  static final Components COMPONENTS = new Components(configFolder());

  private Node() {}

  /** The stable API does not reveal it, so it is found as the server's own scripts find it. */
  private static Path configFolder() {
    String named = System.getProperty("es.path.conf", System.getenv("ES_PATH_CONF"));
    return named == null || named.isEmpty()
        ? Path.of(System.getProperty("es.path.home", ""), "config")
        : Path.of(named);
  }
}
