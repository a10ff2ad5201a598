package org.kstem.opensearch;

import java.util.List;
import org.kstem.server.BadSetting;
import org.opensearch.common.settings.Settings;

/** A component's settings, of which any that it does not know is refused. */
record KnownSettings(Settings settings, List<String> known) implements org.kstem.server.Settings {
  // The server adds the settings under "index" by itself.
  private static final List<String> OF_THE_SERVER = List.of("type", "version", "index");

  KnownSettings {
    for (String name : settings.names()) {
      if (!known.contains(name) && !OF_THE_SERVER.contains(name)) {
        throw BadSetting.of(name, "there is no such setting; there are " + known);
      }
    }
  }

  @Override
  public String text(String name) {
    return settings.get(name);
  }

  @Override
  public List<String> list(String name) {
    return settings.getAsList(name);
  }
}
