package org.kstem.server;

import java.util.List;

/** The settings of one analyzer, tokenizer or filter, as a server holds them. */
public interface Settings {
  /** The value, or null if it is not set. */
  String text(String name);

  /** The values; none if it is not set. */
  List<String> list(String name);

  /** Whether the server lets an index be made with settings that the plugin does not know. */
  default boolean ignoresUnknown() {
    return false;
  }
}
